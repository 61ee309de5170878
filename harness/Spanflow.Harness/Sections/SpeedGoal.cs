using Spanflow.Harness.Measuring;
using Spanflow.Harness.Peers;
using Spanflow.Harness.Report;

namespace Spanflow.Harness.Sections;

/// <summary>How many times faster than the fastest of some peers Spanflow should be on the benchmark set.</summary>
/// <param name="Mean">The least geometric mean.</param>
/// <param name="Least">The least ratio on any case, if the goal sets one.</param>
internal sealed record SpeedGoal(string Against, Peer[] Peers, double Mean, double? Least = null)
{
    private string Target => $"{Mean}× as a geometric mean{(Least is null ? "" : $", no case under {Least}×")}";

    /// <summary>The fastest peer's time over ours, from the rows of one case.</summary>
    public double? SpeedUp(IEnumerable<Row> rows) => Peers.Min(peer => rows.Of(peer.Name)?.Ms) / rows.Of(Ours.Name)?.Ms;

    public Goal Judge(Mode mode, IReadOnlyList<Row> rows) =>
        new Goal($"`{mode}` against {Against}", Target).Judged(rows.OnBenchmarkSet(), Verdict);

    private (bool?, string) Verdict(Row[] rows)
    {
        var contested =
            rows.GroupBy(row => row.Case).Where(group => Peers.Any(peer => group.Of(peer.Name) is not null));
        var ratios = contested.Select(group => (Ratio: SpeedUp(group), Case: group.Key)).ToArray();
        bool allPeersRan = Peers.All(peer => rows.Of(peer.Name) is not null);
        if (!allPeersRan || Statistics.GeometricMean(ratios.Select(entry => entry.Ratio)) is not { } mean)
            return (null, "");

        var (least, where) = ratios.Where(entry => entry.Ratio is not null).Min();
        int counted = ratios.Count(entry => entry.Ratio is not null);
        return (
            mean >= Mean && !(least < Least),
            $"{Show.Ratio(mean)} over {counted} cases; least {Show.Ratio(least)} ({where})"
            + (counted < ratios.Length ? $"; the peer has no answer on {ratios.Length - counted} more" : ""));
    }
}
