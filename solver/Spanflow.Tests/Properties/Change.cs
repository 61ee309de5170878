using CsCheck;
using Spanflow.Tests.Support;
using static System.FormattableString;

namespace Spanflow.Tests.Properties;

/// <summary>One thing done to an on-line dispatcher, and separately to the case that it should then hold.</summary>
internal sealed record Change(string Name, Action<OnlineDispatcher> Apply, Func<Case, Case> Expect)
{
    /// <summary>Any change that suits a case, valid or not.</summary>
    public static Gen<Change> For(Case grid) => grid.Branches.IsEmpty
        ? Gen.Frequency((3, Loads(grid)), (3, Units(grid)), (1, Rejected(grid)), (1, Cancelled()))
        : Gen.Frequency((3, Loads(grid)), (3, Units(grid)), (4, Branches(grid)), (1, Rejected(grid)), (1, Cancelled()));

    private static Gen<Change> Loads(Case grid) => Gen.OneOf(
        Gen.Select(Gen.Int[1, grid.Buses.Length], RandomCases.LoadsMw, (row, mw) => new Change(
            Invariant($"SetLoad({grid.Buses[row - 1].Number}, {mw})"),
            online => online.SetLoad(grid.Buses[row - 1].Number, mw),
            before => before.WithBus(row, bus => bus with { LoadMw = mw }))),
        RandomCases.Pick(1, 1.01, 0.99, 0.5, 1.3, 20).Select(scale => new Change(
            Invariant($"SetLoads({scale} times the first)"),
            online => online.SetLoads([.. grid.Buses.Select(bus => scale * bus.LoadMw)]),
            before => before.With(buses: grid.Buses.Select(bus => bus with { LoadMw = scale * bus.LoadMw })))));

    private static Gen<Change> Units(Case grid) => Gen.Int[1, grid.Generators.Length].SelectMany(row => Gen.OneOf(
        RandomCases.UnitLimits.Select(limits => new Change(
            Invariant($"SetGeneratorLimits({row}, {limits.MinMw}, {limits.MaxMw})"),
            online => online.SetGeneratorLimits(row, limits.MinMw, limits.MaxMw),
            before => before.WithGenerator(row, unit => unit with { MinMw = limits.MinMw, MaxMw = limits.MaxMw }))),
        CostsFor(grid.Generators[row - 1]).Select(cost => new Change(
            Invariant($"SetGeneratorCost({row}, a {cost.GetType().Name} of {cost.At(50)} at 50 MW)"),
            online => online.SetGeneratorCost(row, cost),
            before => before.WithGenerator(row, unit => unit with { Cost = cost }))),
        Gen.Bool.Select(on => new Change(
            $"SetGeneratorStatus({row}, {on})",
            online => online.SetGeneratorStatus(row, on),
            before => before.WithGenerator(row, unit => unit with { InService = on })))));

    // A unit without limits must not be able to lower the cost without end.
    private static Gen<Cost> CostsFor(Generator unit) =>
        double.IsInfinity(unit.MinMw) ? Gen.Const<Cost>(new QuadraticCost(0.2, 15))
        : double.IsInfinity(unit.MaxMw) ? RandomCases.RisingCosts
        : RandomCases.Costs;

    private static Gen<Change> Branches(Case grid) => Gen.Int[1, grid.Branches.Length].SelectMany(row => Gen.OneOf(
        Gen.Select(
            RandomCases.RatingsMw.Select(mw => grid.Branches[row - 1].ResistancePu < 0 ? 40 : mw),
            RandomCases.EmergencyRatingsMw,
            (mw, emergencyMw) => new Change(
                Invariant($"SetBranchRatings({row}, {mw}, {emergencyMw})"),
                online => online.SetBranchRatings(row, mw, emergencyMw),
                before => before.WithBranch(row, b => b with { RatingMw = mw, EmergencyRatingMw = emergencyMw }))),
        Gen.Const(new Change(
            $"SetBranchStatus({row}, the opposite)",
            online => online.SetBranchStatus(row, !online.Case.Branches[row - 1].InService),
            before => before.WithBranch(row, branch => branch with { InService = !branch.InService })))));

    private static Gen<Change> Rejected(Case grid)
    {
        // Random cases keep their first bus in service, so its load is always checked.
        double[] spoilt = [double.NaN, .. grid.Buses.Skip(1).Select(_ => 1.0)];
        return RandomCases.Pick(
            Refusal("an unknown bus", online => online.SetLoad(-1, 5)),
            Refusal("an infinite load", online => online.SetLoad(grid.Buses[0].Number, double.PositiveInfinity)),
            Refusal("one NaN among the loads", online => online.SetLoads(spoilt)),
            Refusal("generator row 0", online => online.SetGeneratorLimits(0, 0, 10)),
            Refusal("a generator past the last", online => online.SetGeneratorStatus(grid.Generators.Length + 1, true)),
            Refusal("a branch past the last", online => online.SetBranchStatus(grid.Branches.Length + 1, false)),
            Refusal("ratings past the last", online => online.SetBranchRatings(grid.Branches.Length + 1, 10, 10)));

        static Change Refusal(string name, Action<OnlineDispatcher> attempt) => new(
            $"refuse {name}",
            online => Assert.That(() => attempt(online), Throws.TypeOf<InvalidCaseException>(), name),
            before => before);
    }

    private static Gen<Change> Cancelled() => Gen.Int[0, 3].Select(reports => new Change(
        $"Solve, cancelled at report {reports}",
        online =>
        {
            using var source = new CancellationTokenSource();
            int left = reports;
            if (left == 0)
                source.Cancel();
            var listener = new Listener(_ =>
            {
                if (--left == 0)
                    source.Cancel();
            });
            DispatchResult result = online.Solve(listener, source.Token);
            if (result.Status != DispatchStatus.Limit)
                Answers.Checked(online.Case, result);
        },
        before => before));
}
