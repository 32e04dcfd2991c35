/* The largest field along a river that 12 metres of fence enclose: maximise width * depth. */
#include <math.h>
#include <stdio.h>

#include "bilinear.h"

static void show_progress(bilinear_problem *problem, void *data)
{
    fprintf(data, "best %g, bound %g\n", bilinear_objective(problem), bilinear_bound(problem));
}

int main(void)
{
    bilinear_problem *problem = bilinear_create();
    int width = bilinear_add_variable(problem, "width", 0, INFINITY, BILINEAR_CONTINUOUS);
    int depth = bilinear_add_variable(problem, "depth", 0, INFINITY, BILINEAR_CONTINUOUS);
    double values[2];

    /* The row is two terms of one variable each; the objective is one term of two. */
    int failed = bilinear_add_row(problem, "fence", -INFINITY, 12, 2, 1, (double[]){1, 2}, (int[]){width, depth}) < 0
        || bilinear_set_objective(problem, BILINEAR_MAXIMIZE, 1, 2, (double[]){1}, (int[]){width, depth}) < 0
        || bilinear_set_option(problem, "time_limit", 10) < 0
        || bilinear_set_callback(problem, show_progress, stderr) < 0
        || bilinear_solve(problem) != BILINEAR_OPTIMAL
        || bilinear_values(problem, values, 2) < 0;
    if (failed)
        fprintf(stderr, "not solved: %s\n", bilinear_error());
    else
        printf("area %.2f: %.2f by %.2f\n", bilinear_objective(problem), values[width], values[depth]);

    bilinear_free(problem);
    return failed;
}
