using Spanflow.Harness.Dense;
using Spanflow.Harness.Measuring;
using Spanflow.Harness.Report;
using Spanflow.Harness.Synthetic;

namespace Spanflow.Harness.Sections;

/// <summary>The sparse implementation against the dense one, by size.</summary>
internal sealed class DenseSection : ISection
{
    private const int Small = 30, Large = 2000;
    private const double SpeedUpGoal = 100;

    private static readonly int[] Sizes = [Small, 100, 300, 1000, Large];

    /// <summary>Each mode stops at the last size that the dense implementation solves in seconds.</summary>
    private static readonly (Mode Mode, int MostBuses)[] Reach =
        [(Mode.Dc, Large), (Mode.Loss, 1000), (Mode.N1, 1000), (Mode.NoKvlLoss, 300)];

    public string Name => "dense";

    public string Title => "Sparse against dense";

    public IEnumerable<Job> Jobs(Plan plan)
    {
        var comparison = new Comparison(plan);
        return
            from reach in Reach
            from buses in Sizes
            where buses <= (plan.IsQuick ? Small : reach.MostBuses)
            let input = new BenchCase(new SyntheticCase(SyntheticFamily.Geographic, buses))
            select new Job($"{input.Name} {reach.Mode}", () => Both(comparison.Measure(input, reach.Mode)));

        static Row[] Both((Row Sparse, Row Dense) rows) => [rows.Sparse, rows.Dense];
    }

    public IEnumerable<Goal> Goals(IReadOnlyList<Row> rows) =>
    [
        new Goal($"sparse against dense at {Large:N0} buses", $"{SpeedUpGoal}×")
            .Judged(rows.Where(row => row["buses"] == Large), AtLeast(SpeedUpGoal)),
        new Goal($"sparse against dense at {Small} buses", "not slower")
            .Judged(rows.Where(row => row["buses"] == Small), AtLeast(1)),
    ];

    public void Describe(Page page, IReadOnlyList<Row> rows)
    {
        page.Text("""
            The same iteration on dense MathNet.Numerics matrices, with explicit `B`, `Z`, `Z'GZ` and LODFs, on
            `geographic` networks. Both answers are certified, and their objectives agree. The dense side runs MathNet's
            managed code on one thread; a native LAPACK would narrow the gap, though its time would still grow with the
            cube of the size.
            """);
        var plot = new LogLogPlot("Sparse against dense", "ms");
        foreach (var series in rows.GroupBy(row => $"{row.Solver}, {row.Mode}"))
            plot.Add(series.Key, series.Select(row => (row["buses"], row.Ms)));
        page.Plot(Name, plot);
        page.Table(
            ["mode", "buses", "sparse", "dense", "ratio", "steps", "dense steps", "MB allocated", "dense MB"],
            from pair in rows.GroupBy(row => (row.Mode, Buses: row["buses"]))
            let sparse = pair.Of(Ours.Name)
            let dense = pair.Of(DenseDispatcher.Name)
            select (string[])
            [
                pair.Key.Mode, Show.Count(pair.Key.Buses), Show.Time(sparse), Show.Time(dense),
                Show.Ratio(SpeedUp(pair)), Show.Count(sparse?["steps"]), Show.Count(dense?["steps"]),
                Show.Number(sparse?["allocated_mb"]), Show.Number(dense?["allocated_mb"]),
            ]);
    }

    private static double? SpeedUp(IEnumerable<Row> pair) => pair.Of(DenseDispatcher.Name)?.Ms / pair.Of(Ours.Name)?.Ms;

    /// <summary>Judges by the worst of the modes in which both have an answer.</summary>
    private static Func<Row[], (bool?, string)> AtLeast(double goal) => rows =>
    {
        var ratios = rows.GroupBy(row => row.Mode).Where(pair => SpeedUp(pair) is not null).ToArray();
        return (
            ratios.Length > 0 ? ratios.Min(SpeedUp) >= goal : null,
            string.Join(", ", ratios.Select(pair => $"{Show.Ratio(SpeedUp(pair))} in `{pair.Key}`")));
    };
}
