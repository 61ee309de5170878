using Spanflow.Harness.Measuring;
using Spanflow.Harness.Peers;
using Spanflow.Harness.Report;

namespace Spanflow.Harness.Sections;

/// <summary>One mode on the benchmark set, by Spanflow and by its peers in turn.</summary>
internal sealed record PeerSection(Mode Mode, string Title, string Introduction, Peer[] Peers, SpeedGoal[] Targets)
    : ISection
{
    public static readonly PeerSection Dc = new(
        Mode.Dc,
        "Without losses (`dc`)",
        """
        The full solvers are charged their optimiser's time alone. Lazy HiGHS is given only the units and the rows that
        it violates, and is charged for its CSparse factor and those rows too. With quadratic costs HiGHS has only its
        active-set method.
        """,
        [Peer.HighsSimplex, Peer.HighsInteriorPoint, Peer.HighsActiveSet, Peer.Ipopt, Peer.Lazy],
        [
            new("the fastest of HiGHS and Ipopt", [.. Peer.All.Except([Peer.Lazy])], Mean: 50, Least: 2),
            new("lazy HiGHS", [Peer.Lazy], Mean: 2),
        ]);

    public static readonly PeerSection Loss = new(
        Mode.Loss,
        "With losses (`loss`)",
        "Ipopt has exact first and second derivatives. HiGHS takes no quadratic equations.",
        [Peer.Ipopt],
        [new("Ipopt", [Peer.Ipopt], Mean: 50, Least: 5)]);

    public static readonly PeerSection N1 = new(
        Mode.N1,
        "N-1 without losses (`n1`)",
        """
        Spanflow's time includes its screening. HiGHS is given, round by round, the worst violated outage row of each
        branch, and goes on from its basis; finding those rows is not charged to it. It runs on the linear cases.
        """,
        [Peer.HighsSimplex],
        [new("HiGHS", [Peer.HighsSimplex], Mean: 20, Least: 5)]);

    public static readonly PeerSection N1Loss = new(
        Mode.N1Loss,
        "N-1 with losses (`n1-loss`)",
        """
        Ipopt is given its outage rows round by round, free of charge, and starts each round from its last point.
        The time limit covers all of its rounds.
        """,
        [Peer.Ipopt],
        [new("Ipopt", [Peer.Ipopt], Mean: 50)]);

    public static readonly PeerSection NoKvlLoss = new(
        Mode.NoKvlLoss,
        "Pure network flow with losses (`nokvl-loss`)",
        "The paper's model M-1, without the voltage law.",
        [Peer.Ipopt],
        [new("Ipopt", [Peer.Ipopt], Mean: 10)]);

    public string Name => Mode.Name;

    public IEnumerable<Job> Jobs(Plan plan)
    {
        var (ours, rivals) = (new Ours(plan), new Rivals(plan));
        Peer[] installed = [.. Peers.Where(plan.Has)];
        return plan.Cases().Select(input => new Job(input.Name, () =>
        {
            Row certified = ours.Measure(input, Mode);
            var suited = installed.Where(peer => peer.Takes(input.HasLinearCosts));
            return [certified, .. suited.Select(peer => rivals.Measure(peer, input, Mode, certified))];
        }));
    }

    public IEnumerable<Goal> Goals(IReadOnlyList<Row> rows) => Targets.Select(target => target.Judge(Mode, rows));

    public void Describe(Page page, IReadOnlyList<Row> rows)
    {
        string[] solvers = [Ours.Name, .. Peers.Select(peer => peer.Name).Intersect(rows.Select(row => row.Solver))];
        page.Text(Introduction);
        page.Table(
            ["case", "binding limits", "steps", .. solvers, .. Targets.Select(target => $"against {target.Against}")],
            rows.GroupBy(row => row.Case).Select(Line));

        foreach (var group in rows.GroupBy(row => row.Case))
            NoteCheaperOptimum(page, group.Of(Ours.Name), group.MinBy(row => row["objective"] ?? double.MaxValue)!);

        var plot = new LogLogPlot($"{Mode}: time of one solve", "ms");
        foreach (string solver in solvers)
            plot.Add(solver, rows.By(solver).Select(row => (row["buses"], row.Ms)), joined: false);
        page.Plot(Name, plot);

        string[] Line(IGrouping<string, Row> group) =>
        [
            group.Key,
            Show.Count(group.Of(Ours.Name)?["binding"]),
            Show.Count(group.Of(Ours.Name)?["steps"]),
            .. solvers.Select(solver => Show.Time(group.Of(solver))),
            .. Targets.Select(target => Show.Ratio(target.SpeedUp(group))),
        ];
    }

    private void NoteCheaperOptimum(Page page, Row? ours, Row cheapest)
    {
        if (ours?["objective"] is { } own && cheapest["objective"] is { } least
            && !Agreement.Holds(own, least, Mode.HasLosses))
        {
            page.Text(
                $"On `{cheapest.Case}` {cheapest.Solver} found a cheaper local optimum: {Show.Fixed(least, 2)} $/h "
                + $"against Spanflow's {Show.Fixed(own, 2)}.");
        }
    }
}
