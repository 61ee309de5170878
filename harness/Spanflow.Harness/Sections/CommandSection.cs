using Spanflow.Harness.Measuring;
using Spanflow.Harness.Peers;
using Spanflow.Harness.Report;

namespace Spanflow.Harness.Sections;

/// <summary>The published tool from start to exit, against a peer's solve alone.</summary>
internal sealed class CommandSection : ISection
{
    private const string JudgedCase = "7336_epigrids";
    private const string WholeCommand = $"{Ours.Name}, whole command";
    private const double SpeedUpGoal = 3;

    private static readonly Peer[] Peers = [Peer.HighsSimplex, Peer.HighsInteriorPoint];

    public string Name => "command";

    public string Title => "The whole command";

    public IEnumerable<Job> Jobs(Plan plan)
    {
        if (plan.Tool is not { } tool)
        {
            plan.LeaveOut("The whole command: run `scripts/benchmark.sh`, which publishes the tool, or give `--tool`.");
            return [];
        }

        var (input, installed) = (plan.Case(JudgedCase), Peers.Where(plan.Has).ToArray());
        return [new Job(input.Name, () =>
        {
            Row certified = new Ours(plan).Measure(input, Mode.Dc);
            var peers = installed.Select(peer => new Rivals(plan).Measure(peer, input, Mode.Dc, certified));
            return [TimeTool(plan, tool, input), certified, .. peers];
        })];
    }

    public IEnumerable<Goal> Goals(IReadOnlyList<Row> rows) =>
    [
        new Goal($"the whole command on `{JudgedCase}`, `dc`", $"{SpeedUpGoal}× faster than HiGHS's solve alone")
            .Judged(rows.Where(row => row.Case == JudgedCase), own =>
                Peers.Min(peer => own.Of(peer.Name)?.Ms) / own.Of(WholeCommand)?.Ms is { } ratio
                    ? (ratio >= SpeedUpGoal, Show.Ratio(ratio))
                    : (null, "")),
    ];

    public void Describe(Page page, IReadOnlyList<Row> rows)
    {
        page.Text("""
            `spanflow solve CASE --losses none` as a new process: start-up, reading, solve, certificate and summary. The
            other rows are solves alone.
            """);
        page.Table(
            ["case", "solver", "time"],
            rows.Select(row => (string[])[row.Case, row.Solver, Show.Time(row)]),
            labels: 2);
    }

    // The tool exits with 0 only for a certified optimum.
    private static Row TimeTool(Plan plan, string tool, BenchCase input) => input.NewRow(Mode.Dc, WholeCommand).Try(
        row => row.With(input.WithFile(file => (plan.Sampler with { Budget = 10 * plan.Sampler.Budget }).Time(
            () => { ChildProcess.Run(tool, plan.SolveLimit, "solve", file, "--losses", "none"); }))));
}
