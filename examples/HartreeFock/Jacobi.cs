namespace Bilinear.Examples.HartreeFock;

/// <summary>The eigenvectors of a small symmetric matrix, by Jacobi's rotations.</summary>
internal static class Jacobi
{
    /// <summary>Convergence is quadratic, so this is ample.</summary>
    private const int Sweeps = 12;

    /// <summary>The unit eigenvectors in ascending order of their values.</summary>
    public static double[][] Eigenvectors(int order, Func<int, int, double> entry)
    {
        double[][] matrix = Square(order, entry), vectors = Square(order, (row, column) => row == column ? 1 : 0);
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            for (int i = 0; i < order; i++)
            {
                for (int j = i + 1; j < order; j++)
                {
                    (double sine, double cosine) =
                        Math.SinCos(Math.Atan2(2 * matrix[i][j], matrix[i][i] - matrix[j][j]) / 2);
                    (double, double) Rotate(double a, double b) => (cosine * a + sine * b, cosine * b - sine * a);

                    Array.ForEach(matrix, row => (row[i], row[j]) = Rotate(row[i], row[j]));
                    for (int k = 0; k < order; k++)
                    {
                        (matrix[i][k], matrix[j][k]) = Rotate(matrix[i][k], matrix[j][k]);
                        (vectors[i][k], vectors[j][k]) = Rotate(vectors[i][k], vectors[j][k]);
                    }
                }
            }
        }

        return [.. Enumerable.Range(0, order).OrderBy(k => matrix[k][k]).Select(k => vectors[k])];
    }

    private static double[][] Square(int order, Func<int, int, double> entry) =>
        [.. Enumerable.Range(0, order).Select(
            row => Enumerable.Range(0, order).Select(column => entry(row, column)).ToArray())];
}
