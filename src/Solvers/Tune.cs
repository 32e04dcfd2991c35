namespace Bilinear;

internal static class Tune
{
    public static Dictionary<string, double> Values { get; } = [];

    public static double Get(string name, double value) => Values.Count == 0 ? value : Values.GetValueOrDefault(name, value);
}
