using Bilinear.LinearAlgebra.Dense;
using Bilinear.Tests.Support;

namespace Bilinear.Tests.LinearAlgebra.Dense;

public sealed class VectorKernelsTests
{
    [SeededProperty(MaxTest = 5)]
    public void KernelsMatchTheScalarFormulasAtEveryLength(Seed seed)
    {
        Random random = seed.Random();
        for (int length = 0; length < 70; length++)
        {
            double[] x = random.Vector(length), y = random.Vector(length);
            double scale = random.ExtremeScale();
            double[] scaled = [.. x.Select(value => scale * value)], sum = [.. x.Zip(y, (a, b) => b + 0.3 * a)];

            Assert.Equal(x.Zip(y, (a, b) => a * b).Sum(), VectorKernels.Dot(x, y), 1e-13);
            Assert.Equal(x.Select(Math.Abs).Append(0).Max(), VectorKernels.MaxAbs(x));
            Assert.Equal(Math.Sqrt(x.Sum(value => value * value)), VectorKernels.Norm(scaled) / scale, 1e-13);
            VectorKernels.AddScaled(0.3, x, y);
            Matrices.AssertClose(sum, y, 1e-15);
            VectorKernels.Scale(scale, x);
            Assert.Equal(scaled, x);
        }
    }

    [Fact]
    public void NormsShowNaNWhereverItIs()
    {
        for (int position = 0; position < 19; position++)
        {
            double[] x = new double[19];
            x[position] = double.NaN;
            Assert.Equal(double.NaN, VectorKernels.MaxAbs(x));
            Assert.Equal(double.NaN, VectorKernels.Norm(x));
        }
    }
}
