namespace Bilinear.Tests.Support;

internal static class RandomExtensions
{
    public static double Uniform(this Random random, double lower, double upper) =>
        Math.Min(upper, lower + (upper - lower) * random.NextDouble());

    public static bool Chance(this Random random, double probability) => random.NextDouble() < probability;

    public static T Pick<T>(this Random random, params ReadOnlySpan<T> choices) => choices[random.Next(choices.Length)];

    public static double[] Vector(this Random random, int length, double lower = -1, double upper = 1) =>
        [.. Enumerable.Range(0, length).Select(_ => random.Uniform(lower, upper))];
}
