"""Solves a model file through the shared library: python3 solve.py LIBRARY MODEL [SECONDS]"""

import ctypes
import sys
from concurrent.futures import ThreadPoolExecutor
from ctypes import POINTER, c_char_p, c_double, c_int, c_void_p

STATUSES = ["optimal", "infeasible", "unbounded", "time_limit", "node_limit", "memory_limit", "interrupted",
            "inconclusive"]


def load(path):
    """Declares the functions of bilinear.h that this script uses, so that a failure raises its error text."""
    library = ctypes.CDLL(path)
    library.bilinear_error.restype = c_char_p

    def check(result, _function, _arguments):
        if result is None or result == -1:
            raise RuntimeError(library.bilinear_error().decode())
        return result

    for name, result, arguments in [
        ("read", c_void_p, [c_char_p]),
        ("free", c_int, [c_void_p]),
        ("set_option", c_int, [c_void_p, c_char_p, c_double]),
        ("solve", c_int, [c_void_p]),
        ("cancel", c_int, [c_void_p]),
        ("objective", c_double, [c_void_p]),
        ("bound", c_double, [c_void_p]),
        ("variable_count", c_int, [c_void_p]),
        ("variable_name", c_char_p, [c_void_p, c_int]),
        ("values", c_int, [c_void_p, POINTER(c_double), c_int]),
    ]:
        function = getattr(library, "bilinear_" + name)
        function.restype, function.argtypes = result, arguments
        if result is not c_double:
            function.errcheck = check
    return library


def solve(library, problem):
    """Solves on another thread, so that this one can turn Ctrl-C into a cancellation."""
    with ThreadPoolExecutor(1) as pool:
        status = pool.submit(library.bilinear_solve, problem)
        try:
            return STATUSES[status.result()]
        except KeyboardInterrupt:
            library.bilinear_cancel(problem)
            return STATUSES[status.result()]


def main(library_path, model_path, seconds="inf"):
    library = load(library_path)
    problem = library.bilinear_read(model_path.encode())
    try:
        library.bilinear_set_option(problem, b"time_limit", float(seconds))
        status = solve(library, problem)
        print(f"{status}: objective {library.bilinear_objective(problem):g}, bound {library.bilinear_bound(problem):g}")

        values = (c_double * library.bilinear_variable_count(problem))()
        library.bilinear_values(problem, values, len(values))
        for index, value in enumerate(values):
            print(f"{library.bilinear_variable_name(problem, index).decode()} = {value:g}")
    finally:
        library.bilinear_free(problem)


if __name__ == "__main__":
    try:
        main(*sys.argv[1:]) if len(sys.argv) in (3, 4) else sys.exit(__doc__)
    except RuntimeError as error:
        sys.exit(f"error: {error}")
