using Spanflow.Harness.Measuring;
using Spanflow.Harness.Peers;
using Spanflow.Harness.Report;
using Spanflow.Harness.Synthetic;

namespace Spanflow.Harness.Sections;

/// <summary>Whole solves and the phases of the step, by size, on the synthetic networks.</summary>
internal sealed class ScalingSection : ISection
{
    // Growth is fitted from here up: below it, fixed costs hide it.
    private const int FittedFromBuses = 1000;
    private const int LargestBuses = 100_000;
    private const int LargestForIpopt = 3000;
    private const double StepExponentGoal = 1.2;

    private static readonly int[] Sizes = [30, 100, 300, 1000, 3000, 10_000, 30_000, LargestBuses];

    // A screening pass grows with the square of the size; the memory section takes N-1 to the largest.
    private static readonly (SyntheticFamily Family, Mode Mode, int Largest)[] Series =
    [
        (SyntheticFamily.Geographic, Mode.Dc, LargestBuses),
        (SyntheticFamily.Geographic, Mode.Loss, LargestBuses),
        (SyntheticFamily.Geographic, Mode.NoKvlLoss, 30_000),
        (SyntheticFamily.Geographic, Mode.N1, 10_000),
        (SyntheticFamily.Tiled, Mode.Dc, LargestBuses),
        (SyntheticFamily.Tiled, Mode.Loss, LargestBuses),
    ];

    public string Name => "scaling";

    public string Title => "Growth with size, and the step's breakdown";

    public IEnumerable<Job> Jobs(Plan plan)
    {
        var (ours, rivals, hasIpopt) = (new Ours(plan), new Rivals(plan), plan.Has(Peer.Ipopt));
        return
            from buses in Sizes.Where(buses => !plan.IsQuick || buses <= 300)
            from family in Series.Where(series => buses <= series.Largest).GroupBy(series => series.Family)
            let recipe = new SyntheticCase(family.Key, buses)
            select new Job(recipe.Name, () => Measure(recipe, family.Select(series => series.Mode)));

        IEnumerable<Row> Measure(SyntheticCase recipe, IEnumerable<Mode> modes)
        {
            var input = new BenchCase(recipe);
            foreach (Mode mode in modes)
            {
                Row certified = ours.Profile(input, mode);
                yield return certified;
                if (hasIpopt && mode == Mode.Loss
                    && recipe is { Family: SyntheticFamily.Geographic, Buses: <= LargestForIpopt })
                    yield return rivals.Measure(Peer.Ipopt, input, mode, certified);
            }
        }
    }

    public IEnumerable<Goal> Goals(IReadOnlyList<Row> rows)
    {
        var goal = new Goal("time of one step, 1,000 to 100,000 buses", $"grows no faster than n^{StepExponentGoal}");
        IGrouping<string, Row>[] spanning =
            [.. Curves(rows.By(Ours.Name)).Where(curve => curve.Any(row => row["buses"] >= 0.99 * LargestBuses))];
        double?[] exponents = Array.ConvertAll(spanning, curve => Exponent(curve, Phase.MsPerStep));
        var each = spanning.Zip(exponents, (curve, exponent) => $"{Power(exponent)} ({curve.Key})");
        bool isMet = exponents.All(exponent => exponent <= StepExponentGoal);
        return [goal.Judged(spanning.SelectMany(curve => curve), _ => (isMet, string.Join("; ", each)))];
    }

    public void Describe(Page page, IReadOnlyList<Row> rows)
    {
        IGrouping<string, Row>[] curves = [.. Curves(rows)];
        var (solves, steps) = (new LogLogPlot("Time of one solve", "ms"), new LogLogPlot("Time of one step", "µs"));
        foreach (var curve in curves.OrderBy(curve => !curve.First().IsOurs))
        {
            solves.Add(curve.Key, curve.Select(row => (row["buses"], row.Ms)));
            steps.Add(curve.Key, curve.Select(row => (row["buses"], 1000 * Phase.MsPerStep(row))));
        }

        page.Text($"""
            Exponents are fitted from {FittedFromBuses:N0} buses up. A step's time is the sum of its six phases over the
            number of steps. The same share of branches is congested at every size, so binding limits grow with it.
            """);
        page.Plot("scaling", solves);
        page.Plot("step", steps);
        foreach (var curve in curves.Where(curve => curve.First().IsOurs))
            DescribePhases(page, curve.Key, [.. curve]);
    }

    private static IEnumerable<IGrouping<string, Row>> Curves(IEnumerable<Row> rows) =>
        rows.GroupBy(row => $"{row.Case.Split('_')[0]}, {row.Mode}{(row.IsOurs ? "" : $", {row.Solver}")}");

    private static double? Exponent(IEnumerable<Row> rows, Func<Row, double?> figure) => Statistics.GrowthExponent(
        rows.Where(row => row["buses"] >= 0.98 * FittedFromBuses).Select(row => (row["buses"], figure(row))));

    private static string Power(double? exponent) => exponent is null ? Show.Nothing : $"n^{Show.Fixed(exponent, 2)}";

    private static void DescribePhases(Page page, string series, Row[] rows)
    {
        Row largest = rows.LastOrDefault(row => row.IsOk) ?? rows[^1];
        string[] phases = [.. Phase.All.Where(phase => rows.Any(row => Phase.Count(row, phase) > 0))];
        page.Heading(3, series);
        page.Table(
            ["ms, by buses", .. rows.Select(row => Show.Count(row["buses"])), "growth", "of one call", "calls¹", "KB¹"],
            [
                .. phases.Select(phase => Line(
                    phase.Replace('_', ' '),
                    row => Phase.Ms(row, phase),
                    Power(Exponent(rows, row => Phase.MsPerCall(row, phase))),
                    Show.Count(Phase.Count(largest, phase)),
                    Show.Count(Phase.Bytes(largest, phase) / 1000))),
                Line("**one step**", Phase.MsPerStep, "", "", ""),
                ["**whole solve**", .. rows.Select(Show.Time), Power(Exponent(rows, row => row.Ms)), "", "", ""],
                Counts("steps", "steps"),
                Counts("binding limits", "binding"),
            ]);
        page.Text($"¹ Calls and allocation in one solve at {Show.Count(largest["buses"])} buses.");
        if (series != $"geographic, {Mode.Loss}" && series != $"geographic, {Mode.N1}")
            return;

        var plot = new LogLogPlot($"Phases of a solve: {series}", "ms");
        foreach (string phase in Phase.OfStep.Append(Phase.Screening))
            plot.Add(phase.Replace('_', ' '), rows.Select(row => (row["buses"], Phase.Ms(row, phase))));
        page.Plot($"phases-{largest.Mode}", plot);

        string[] Line(string label, Func<Row, double?> figure, params string[] rest) =>
            [label, .. rows.Select(row => Show.Number(figure(row))), Power(Exponent(rows, figure)), .. rest];

        string[] Counts(string label, string figure) =>
        [
            label, .. rows.Select(row => Show.Count(row[figure])),
            Power(Exponent(rows, row => row[figure])), "", "", "",
        ];
    }
}
