namespace Bilinear.Bench.LiftedCuts;

/// <summary>A size of Table 1 or 2, with the cuts' bound and time, and the mixed-integer solvers' best.</summary>
internal sealed record CardinalityRow(
    int D, int K, double Theta, double Lifted, double SLemma, double MixedBound, double MixedPoint, double Seconds);

internal sealed record PublishedRun(double Bound, int Cuts, double Seconds);

/// <summary>A size of Tables 3 and 4. The cuts of Basic and Heuristics include the tangents.</summary>
internal sealed record PolyhedronRow(
    int D,
    int M,
    double Optimum,
    PublishedRun Lifted,
    PublishedRun Disjunctive,
    PublishedRun Basic,
    PublishedRun Heuristics,
    PublishedRun Full);

/// <summary>The figures in Bienstock and Michalka's tables.</summary>
internal static class Published
{
    public static IReadOnlyList<CardinalityRow> Table1 { get; } =
    [
        new(100, 20, 2, 0.0411, 0.0412, 0.0005, 0.0587, 0.127),
        new(100, 50, 5, 0.0108, 0.0108, 0.0006, 0.0314, 0.102),
        new(100, 20, 10, 0.0465, 0.0465, 0.0009, 0.1284, 0.12),
        new(1000, 100, 10, 9.1009, 9.101, 0.001, 18.2534, 0.883),
        new(1000, 100, 100, 10.0109, 10.0125, 0.0048, 87.8492, 0.848),
        new(1000, 70, 20, 13.5842, 13.5844, 0.0011, 32.0741, 0.879),
        new(2000, 100, 40, 9.5178, 9.5178, 0.0003, 26.8787, 3.014),
        new(2000, 90, 50, 10.6348, 10.6358, 0.0003, 32.2729, 2.563),
        new(2000, 80, 50, 12.0266, 12.028, 0.0003, 33.8795, 3.186),
    ];

    public static IReadOnlyList<CardinalityRow> Table2 { get; } =
    [
        new(100, 50, 0.5, 0.0204, 0.0204, 0.0127, 0.0224, 0.11),
        new(100, 20, 0.5, 0.0489, 0.049, 0.0129, 0.0524, 0.1),
        new(100, 10, 0.5, 0.0984, 0.0984, 0.0103, 0.1026, 0.09),
        new(100, 50, 1, 0.0213, 0.0213, 0.0157, 0.0246, 0.09),
        new(100, 20, 1, 0.0484, 0.0485, 0.0151, 0.0548, 0.09),
        new(100, 10, 1, 0.0972, 0.0972, 0.0158, 0.1053, 0.12),
        new(100, 50, 4, 0.0288, 0.0288, 0.0254, 0.0362, 0.13),
        new(1000, 100, 10, 10.0295, 10.0322, 4.2512, 14.7429, 1.01),
        new(1000, 90, 10, 10.9764, 10.9763, 4.2736, 15.8986, 0.86),
        new(1000, 80, 10, 12.1727, 12.176, 4.2541, 17.3035, 0.979),
        new(1000, 70, 20, 14.7284, 14.7285, 6.7351, 23.2463, 0.638),
        new(2000, 100, 40, 11.0015, 11.0038, 5.5414, 18.9675, 2.738),
        new(2000, 90, 50, 12.5227, 12.5229, 6.5581, 22.1117, 2.168),
        new(2000, 80, 50, 13.5913, 13.5914, 6.5594, 23.6386, 2.267),
    ];

    public static IReadOnlyList<PolyhedronRow> Polyhedra { get; } =
    [
        new(10, 50, 5.191, new(5.19, 51, 0.2), new(2.121, 500, 74.7),
            new(5.19, 406, 0.8), new(5.19, 492, 1.1), new(5.19, 133, 1.1)),
        new(20, 100, 14.537, new(14.536, 15, 0.1), new(0.366, 500, 88.1),
            new(14.54, 2928, 19.5), new(14.54, 1634, 8.6), new(14.54, 33, 0.3)),
        new(20, 300, 17.831, new(17.83, 15, 0.3), new(0.771, 500, 311.4),
            new(17.83, 2480, 28.7), new(17.83, 2844, 34), new(17.83, 26, 0.6)),
        new(50, 200, 79.888, new(79.887, 20, 0.3), new(0.154, 500, 381.5),
            new(0, 10001, 688), new(79.89, 10338, 646.2), new(79.89, 28, 0.6)),
        new(75, 250, 343.897, new(336.353, 500, 126.7), new(36.872, 95, 317.1),
            new(0, 10001, 768.6), new(343.87, 16039, 1803.9), new(339.46, 1370, 1802.3)),
        new(100, 300, 324.486, new(324.485, 14, 0.6), new(16.139, 11, 126.7),
            new(0, 10001, 1127.2), new(320.57, 13141, 1804.1), new(324.49, 25, 1.1)),
        new(200, 400, 2207.06, new(2207.038, 92, 8.7), new(0, 1, 91),
            new(0, 270, 1807.1), new(2207.06, 6319, 1803.3), new(2207.03, 87, 9.6)),
        new(300, 500, 4583.748, new(4583.733, 20, 2.4), new(0, 1, 155.3),
            new(0, 302, 13.3), new(597.6, 4941, 1803.3), new(4583.74, 24, 3.7)),
        new(800, 1200, 38142.592, new(38142.243, 42, 32.1), new(0, 1, 1879.1),
            new(0, 303, 66.7), new(569.48, 3591, 1811.4), new(38142.54, 55, 53.9)),
        new(1000, 2000, 61726.15, new(61725.542, 134, 227.8), new(0, 1, 3304.3),
            new(0, 247, 108.7), new(61726.15, 4894, 2330.6), new(57689.25, 18, 40)),
    ];
}
