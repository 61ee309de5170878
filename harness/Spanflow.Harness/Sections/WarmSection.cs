using Spanflow.Harness.Measuring;
using Spanflow.Harness.Peers;
using Spanflow.Harness.Report;

namespace Spanflow.Harness.Sections;

/// <summary>A re-solve from the last basis after a small change of load, against a solve from nothing.</summary>
internal sealed class WarmSection : ISection
{
    private const string Warm = $"{Ours.Name}, warm";
    private const double LoadScale = 0.99;
    private const double SpeedUpGoal = 10;

    private static readonly Mode[] Modes = [Mode.Dc, Mode.N1];

    public string Name => "warm";

    public string Title => "Warm against cold";

    public IEnumerable<Job> Jobs(Plan plan)
    {
        var ours = new Ours(plan);
        return plan.Cases().Select(input =>
            new Job(input.Name, () => Modes.SelectMany(mode => Measure(plan, ours, input, mode))));
    }

    public IEnumerable<Goal> Goals(IReadOnlyList<Row> rows) => Modes.Select(mode =>
        new Goal($"warm against cold after a 1% load change, `{mode}`", $"{SpeedUpGoal}× as a geometric mean").Judged(
            rows.Where(row => row.Mode == mode.Name).OnBenchmarkSet(),
            own => Statistics.GeometricMean(own.GroupBy(row => row.Case).Select(SpeedUp)) is { } mean
                ? (mean >= SpeedUpGoal, Show.Ratio(mean))
                : (null, "")));

    public void Describe(Page page, IReadOnlyList<Row> rows)
    {
        page.Text("""
            Every load falls by 1%. Each warm run is the first re-solve of a new dispatcher that has solved the original
            case, so it has never seen the new loads; handing them over is charged. Cold solves the changed case.
            """);
        page.Table(
            ["case", .. Modes.SelectMany(mode => (string[])[$"`{mode}` cold", "warm", "steps", "ratio"])],
            rows.GroupBy(row => row.Case).Select(group => (string[])
                [group.Key, .. Modes.SelectMany(mode => Cells([.. group.Where(row => row.Mode == mode.Name)]))]));

        static string[] Cells(Row[] pair) =>
        [
            Show.Time(pair.Of(Ours.Name)), Show.Time(pair.Of(Warm)), Show.Count(pair.Of(Warm)?["steps"]),
            Show.Ratio(SpeedUp(pair)),
        ];
    }

    private static double? SpeedUp(IEnumerable<Row> pair) => pair.Of(Ours.Name)?.Ms / pair.Of(Warm)?.Ms;

    private static Row[] Measure(Plan plan, Ours ours, BenchCase input, Mode mode)
    {
        Case changed = Loads.Scaled(input.Grid, LoadScale);
        Row cold = ours.Measure(new BenchCase(input.Name, () => changed), mode);
        Row warm = input.NewRow(mode, Warm).Try(row =>
        {
            ours.PrimeWarm(mode.Options);
            double[] loadsMw = Loads.Of(changed);
            DispatchResult result = null!;
            Spread spread = plan.Sampler.Time(() =>
            {
                OnlineDispatcher dispatcher = ours.Open(input.Grid, mode.Options);
                Ours.Optimum(dispatcher.SolveUncertified());
                return Sampler.Clock(() => result = Ours.Resolve(dispatcher, loadsMw));
            });
            Certificate certificate = Ours.Certify(changed, result);
            Agreement.Require(result.Objective!.Value, cold["objective"], mode.HasLosses);
            return row.With(spread)
                .With("objective", result.Objective)
                .With("residual_mw", Residual.Of(certificate))
                .With("steps", result.Steps);
        });
        return [cold, warm];
    }
}
