namespace Bilinear.Bench.FampaLee;

/// <summary>
/// The figures of Fampa and Lee, "Efficient treatment of bilinear forms in global optimization", by size.
/// </summary>
internal static class Published
{
    public static Size[] Sizes =>
        [new(20, 4), new(20, 8), new(20, 16), new(20, 20), new(100, 4), new(100, 20), new(100, 40), new(100, 80)];

    /// <summary>Tables 1 and 2: the mean gap in percent.</summary>
    public static double Gap(Method method, Size size) => At(size, method switch
    {
        Method.Smc => [159.58, 165.20, 153.04, 184.69, 1938.62, 904.29, 596.03, 464.98],
        Method.Bmc => [36.36, 62.89, 83.24, 106.37, 86.79, 206.75, 212.30, 211.51],
        Method.Disj => [23.23, 46.28, 65.46, 88.18, 77.53, 199.43, 196.91, 206.64],
        _ => [19.87, 44.43, 65.18, 87.63, 70.10, 193.44, 200.60, 205.30],
    });

    /// <summary>Tables 1 and 2: the mean time.</summary>
    public static double Seconds(Method method, Size size) => At(size, method switch
    {
        Method.Smc => [0.60, 0.55, 0.97, 0.91, 1.63, 1.59, 1.78, 2.61],
        Method.Bmc => [0.49, 0.42, 0.51, 0.60, 4.38, 1.01, 1.15, 3.41],
        Method.Disj => [49.25, 56.74, 75.97, 107.71, 157.91, 527.68, 1676.57, 2348.45],
        _ => [51.55, 61.85, 73.86, 95.50, 128.16, 319.15, 678.32, 1587.26],
    });

    /// <summary>Table 3: the percentage of the gap closed in an hour.</summary>
    public static double ClosedInAnHour(Size size) => At(size, [80.48, 78.25, 54.97, 44.02, 46.92, 16.97, 13.56, 7.21]);

    public static double CutsInAnHour(Size size) => At(size, [851.75, 736, 456, 343, 296, 166, 110, 66]);

    /// <summary>Table 4: the percentage of the gap closed by one cut.</summary>
    public static double ClosedByOneCut(string family, Size size) => At(size, family switch
    {
        "disj" => [1.89, 3.00, 2.12, 2.09],
        "extdisj" => [1.95, 2.52, 2.06, 2.10],
        _ => [2.33, 2.61, 2.02, 2.06],
    });

    /// <summary>
    /// Section 3.1: the percentage closed by one bilinear cut when Q = R = 0. A symmetric cut closed none.
    /// </summary>
    public static double ClosedWithoutSquares(Size size) => At(size, [1.8, 2.9, 1.9, 2.0]);

    private static double At(Size size, ReadOnlySpan<double> column) => column[Array.IndexOf(Sizes, size)];
}
