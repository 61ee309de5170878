using Spanflow.Harness.Measuring;
using Spanflow.Harness.Report;

namespace Spanflow.Harness.Sections;

/// <summary>How far each solve is above the least that this method could take.</summary>
internal sealed class FloorSection : ISection
{
    public string Name => "floor";

    public string Title => "The floor";

    public IEnumerable<Job> Jobs(Plan plan)
    {
        var ours = new Ours(plan);
        return plan.Cases().Select(input => new Job(input.Name, () => [ours.Profile(input, Mode.Dc)]));
    }

    public IEnumerable<Goal> Goals(IReadOnlyList<Row> rows) => [];

    public void Describe(Page page, IReadOnlyList<Row> rows)
    {
        page.Text("""
            A `dc` solve must build the network and factor it, and needs one network solve (a loop solve and a tree
            sweep) for each limit that binds. The floor is that sum, from the solver's own profile. One of the
            solver's calls may serve several limits at once, so a case can come out below it.
            """);
        page.Table(
            ["case", "set-up", "one network solve", "binding limits", "floor", "Spanflow", "over the floor"],
            rows.Where(row => row.IsOk).Select(row => (string[])
            [
                row.Case, Show.Number(SetUpMs(row)), Show.Number(NetworkSolveMs(row)), Show.Count(row["binding"]),
                Show.Number(FloorMs(row)), Show.Time(row), Show.Ratio(row.Ms / FloorMs(row)),
            ]));
        page.Text(
            $"As a geometric mean, {Show.Ratio(Statistics.GeometricMean(rows.Select(row => row.Ms / FloorMs(row))))}.");
    }

    public static double? FloorMs(Row row) => SetUpMs(row) + row["binding"] * NetworkSolveMs(row);

    private static double? SetUpMs(Row row) => row["network_ms"] + row["factor_ms"];

    private static double NetworkSolveMs(Row row) =>
        (Phase.MsPerCall(row, "loop_solves") ?? 0) + (Phase.MsPerCall(row, "tree_sweeps") ?? 0);
}
