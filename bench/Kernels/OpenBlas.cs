using System.Runtime.InteropServices;

namespace Bilinear.Bench.Kernels;

/// <summary>The peer's routines, on square column-major matrices, with their workspaces made once.</summary>
/// <remarks>LAPACK overwrites its input, so each factorisation starts with a copy, as ours do.</remarks>
internal sealed partial class OpenBlas(int order)
{
    private const string Library = "libopenblas.so.0";
    private const int RowMajor = 101;
    private const int NoTranspose = 111;

    private readonly double[] _matrix = new double[order * order];
    private readonly double[] _left = new double[order * order];
    private readonly double[] _right = new double[order * order];
    private readonly double[] _values = new double[order];

    // More than any of the drivers asks for, so that each takes its fastest path.
    private readonly double[] _work = new double[order * (8 * order + 256)];
    private readonly int[] _integerWork = new int[16 * order];
    private readonly int[] _support = new int[2 * order];

    public static bool IsInstalled => NativeLibrary.TryLoad(Library, out _);

    /// <summary>The version, and the kernel chosen for this processor.</summary>
    public static string Description => Marshal.PtrToStringUTF8(Configuration()) ?? Library;

    public static void UseOneThread() => SetThreads(1);

    public void Multiply(ReadOnlySpan<double> a, ReadOnlySpan<double> b) =>
        Dgemm(RowMajor, NoTranspose, NoTranspose, order, order, order, 1, a, order, b, order, 0, _matrix, order);

    public bool Cholesky(ReadOnlySpan<double> a)
    {
        a.CopyTo(_matrix);
        Dpotrf("L"u8, order, _matrix, order, out int failure);
        return failure == 0;
    }

    public bool Eigen(ReadOnlySpan<double> a)
    {
        a.CopyTo(_matrix);
        Dsyevd(
            "V"u8, "L"u8, order, _matrix, order, _values,
            _work, _work.Length, _integerWork, _integerWork.Length, out int failure, 1, 1);
        return failure == 0;
    }

    /// <summary>Returns the number of positive eigenvalues, or -1.</summary>
    public int PositiveEigen(ReadOnlySpan<double> a)
    {
        a.CopyTo(_matrix);
        Dsyevr(
            "V"u8, "V"u8, "L"u8, order, _matrix, order, 0, double.MaxValue, 0, 0, 0, out int count, _values,
            _left, order, _support, _work, _work.Length, _integerWork, _integerWork.Length, out int failure, 1, 1, 1);
        return failure == 0 ? count : -1;
    }

    public bool Svd(ReadOnlySpan<double> a)
    {
        a.CopyTo(_matrix);
        Dgesdd(
            "S"u8, order, order, _matrix, order, _values, _left, order, _right, order,
            _work, _work.Length, _integerWork, out int failure, 1);
        return failure == 0;
    }

    [LibraryImport(Library, EntryPoint = "openblas_get_config")]
    private static partial nint Configuration();

    [LibraryImport(Library, EntryPoint = "openblas_set_num_threads")]
    private static partial void SetThreads(int count);

    [LibraryImport(Library, EntryPoint = "cblas_dgemm")]
    private static partial void Dgemm(
        int layout, int transA, int transB, int m, int n, int k, double alpha, ReadOnlySpan<double> a, int lda,
        ReadOnlySpan<double> b, int ldb, double beta, Span<double> c, int ldc);

    [LibraryImport(Library, EntryPoint = "dpotrf_")]
    private static partial void Dpotrf(ReadOnlySpan<byte> uplo, in int n, Span<double> a, in int lda, out int info);

    // Fortran takes the length of each string after the other arguments.
    [LibraryImport(Library, EntryPoint = "dsyevd_")]
    private static partial void Dsyevd(
        ReadOnlySpan<byte> jobz, ReadOnlySpan<byte> uplo, in int n, Span<double> a, in int lda, Span<double> w,
        Span<double> work, in int lwork, Span<int> iwork, in int liwork, out int info,
        nint jobzLength, nint uploLength);

    [LibraryImport(Library, EntryPoint = "dsyevr_")]
    private static partial void Dsyevr(
        ReadOnlySpan<byte> jobz, ReadOnlySpan<byte> range, ReadOnlySpan<byte> uplo, in int n, Span<double> a,
        in int lda, in double vl, in double vu, in int il, in int iu, in double abstol, out int m, Span<double> w,
        Span<double> z, in int ldz, Span<int> isuppz, Span<double> work, in int lwork, Span<int> iwork, in int liwork,
        out int info, nint jobzLength, nint rangeLength, nint uploLength);

    [LibraryImport(Library, EntryPoint = "dgesdd_")]
    private static partial void Dgesdd(
        ReadOnlySpan<byte> jobz, in int m, in int n, Span<double> a, in int lda, Span<double> s, Span<double> u,
        in int ldu, Span<double> vt, in int ldvt, Span<double> work, in int lwork, Span<int> iwork, out int info,
        nint jobzLength);
}
