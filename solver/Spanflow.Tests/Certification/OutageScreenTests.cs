using Spanflow.Certification;
using Spanflow.Tests.Support;

namespace Spanflow.Tests.Certification;

/// <summary>The certificate's own N-1 pass, on arbitrary flows.</summary>
[Parallelizable(ParallelScope.All)]
internal sealed class OutageScreenTests
{
    [Test]
    public void Worst_outages_equal_those_from_really_removing_each_branch() =>
        RandomCases.Trials.Holds(400, AssertMatchesRemoval, trial => trial.Save());

    [Test]
    public void A_reactance_that_cancels_its_neighbour_needs_no_diagonal_pivot()
    {
        // Buses 2 and 4 each lie between x and -x, though no loop is resonant before or after an outage.
        Branch[] branches =
        [
            new(1, 2, 0, 0.1), new(2, 3, 0, -0.1), new(3, 4, 0, 0.25), new(4, 5, 0, -0.25),
            new(5, 1, 0, 0.3), new(1, 3, 0, 0.7), new(3, 5, 0, 0.45),
        ];
        AssertMatchesRemoval(new(Network(5, branches), new DispatchOptions()));
    }

    [Test]
    public void An_outage_that_leaves_a_resonant_loop_is_named()
    {
        Case grid = Network(2, [new(1, 2, 0, 0.1), new(1, 2, 0, 0.3), new(1, 2, 0, -0.1)]);
        Assert.That(Screen(grid, new DispatchOptions()).Set.ResonantOutage, Is.EqualTo(1));
    }

    [Test]
    public void Every_lane_equals_the_plain_solve()
    {
        var circuit = new Circuit(Lattice(12), new DispatchOptions());
        NetworkEquations equations = NetworkEquations.Factor(circuit, CancellationToken.None)!;
        int[] branches = [.. Enumerable.Range(0, Lanes.Count).Select(lane => 3 * lane + 1)];
        var solver = new LaneSolver(equations);
        solver.Solve(branches, [.. Enumerable.Range(0, circuit.BranchCount)]);
        foreach (var (lane, branch) in branches.Index())
        {
            equations.Solve([.. Enumerable.Range(0, circuit.BranchCount).Select(other => other == branch ? 1.0 : 0)]);
            for (int other = 0; other < circuit.BranchCount; other++)
                Assert.That(solver.Response(lane, other), Is.EqualTo(-equations.Drop(other, 0)).Within(1e-12));
        }
    }

    [Test]
    public void Remembered_factors_never_hide_an_overload([Values(0.01, 0.3, 5)] double change)
    {
        Case grid = Lattice(14);
        var random = new Random(1);
        OutageScreen warm = Screen(grid, new DispatchOptions());
        double[] flowMw = Flows(grid, random);
        for (int round = 0; round < 30; round++)
        {
            // A few flows jump and the rest drift, as when a marginal unit moves.
            flowMw =
                [.. flowMw.Select(mw => 0.9 * mw + change * random.Next(-100, 100) * (random.Next(50) == 0 ? 5 : 0.2))];
            double limitMw = 1.5 * flowMw.Average(Math.Abs) * (1 + random.NextDouble());
            OutageQuery bounded = Ask(warm, flowMw, limitMw), exact = warm.FindAllWorst(flowMw);
            Assert.That(exact.WorstFlowMw.Max(Math.Abs), Is.GreaterThan(limitMw));
            Assert.That(Above(bounded, limitMw), Is.EqualTo(Above(exact, limitMw)).Within(1e-9));
        }

        static double[] Above(OutageQuery query, double limitMw) =>
            [.. query.WorstFlowMw.Select(mw => Math.Max(limitMw, Math.Abs(mw)))];
    }

    [Test]
    public void A_small_change_needs_few_solves()
    {
        Case grid = Lattice(30);
        OutageScreen screen = Screen(grid, new DispatchOptions());
        double[] flowMw = Flows(grid, new Random(2));
        Ask(screen, flowMw, 120);
        Assert.That(screen.SolvedBranches, Is.EqualTo(grid.Branches.Length));
        Ask(screen, [.. flowMw.Select(mw => 1.01 * mw)], 120);
        Assert.That(screen.SolvedBranches, Is.LessThan(grid.Branches.Length / 20));
    }

    [Test]
    public void The_answer_is_the_same_on_any_number_of_threads_and_after_a_cancellation()
    {
        Case grid = Lattice(45);
        double[] flowMw = Flows(grid, new Random(3));
        OutageScreen parallel = Screen(grid, new DispatchOptions { Threads = 4 });
        Assert.That(
            () => parallel.Answer(new OutageQuery(flowMw), new CancellationToken(canceled: true)),
            Throws.InstanceOf<OperationCanceledException>());
        OutageQuery many = Ask(parallel, flowMw, 0);
        OutageQuery one = Ask(Screen(grid, new DispatchOptions { Threads = 1 }), flowMw, 0);
        Assert.That(many.WorstFlowMw, Is.EqualTo(one.WorstFlowMw));
        Assert.That(many.WorstOutage, Is.EqualTo(one.WorstOutage));
    }

    private static void AssertMatchesRemoval(Trial trial)
    {
        var removal = new RemovedBranch(trial.Grid, trial.Options);
        OutageScreen screen = Screen(trial.Grid, trial.Options);
        double[] flowMw =
            [.. Flows(trial.Grid, new Random(4)).Select((mw, at) => screen.Set.Circuit.Conducts[at] ? mw : 0)];
        OutageQuery query = screen.FindAllWorst(flowMw);
        Assert.That(
            Ask(screen, flowMw, 0).WorstFlowMw.Select(Math.Abs),
            Is.EqualTo(query.WorstFlowMw.Select(Math.Abs)).Within(1e-9));
        Assert.That(screen.Set.Outages, Is.EquivalentTo(removal.Shares.Keys));
        for (int branch = 0; branch < flowMw.Length; branch++)
        {
            // A loop near resonance multiplies the flows, and their rounding errors with them.
            double worstMw = removal.WorstMw(flowMw, branch), toleranceMw = Math.Max(1e-6, 1e-8 * worstMw);
            Assert.That(Math.Abs(query.WorstFlowMw[branch]), Is.EqualTo(worstMw).Within(toleranceMw));
            if (query.WorstOutage[branch] is >= 0 and int outage)
            {
                double afterMw = removal.FlowAfterMw(flowMw, branch, outage);
                Assert.That(query.WorstFlowMw[branch], Is.EqualTo(afterMw).Within(toleranceMw));
            }
        }
    }

    private static OutageScreen Screen(Case grid, DispatchOptions options)
    {
        var circuit = new Circuit(grid, options);
        NetworkEquations equations = NetworkEquations.Factor(circuit, CancellationToken.None)!;
        return new OutageScreen(new OutageSet(circuit, equations, options, CancellationToken.None));
    }

    private static OutageQuery Ask(OutageScreen screen, double[] flowMw, double floorMw)
    {
        var query = new OutageQuery(flowMw);
        Array.Fill(query.FloorMw, floorMw);
        screen.Answer(query, CancellationToken.None);
        return query;
    }

    private static double[] Flows(Case grid, Random random) =>
        [.. grid.Branches.Select(_ => 200 * random.NextDouble() - 100)];

    private static Case Network(int buses, IEnumerable<Branch> branches) => new(
        100,
        Enumerable.Range(1, buses).Select(number => new Bus(number)),
        [new(1, 0, 1, new QuadraticCost(0, 1))],
        branches);

    private static Case Lattice(int side) => Network(
        side * side,
        from bus in Enumerable.Range(1, side * side)
        from next in new[] { bus % side == 0 ? int.MaxValue : bus + 1, bus + side }
        where next <= side * side
        select new Branch(bus, next, 0, 0.02 + 0.01 * ((bus + 3 * next) % 17)));
}
