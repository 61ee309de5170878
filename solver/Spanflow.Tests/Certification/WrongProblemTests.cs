using Spanflow.Certification;
using Spanflow.Tests.Support;

namespace Spanflow.Tests.Certification;

/// <summary>
/// The most convincing forgery is the true optimum of a slightly different problem, with its totals restated. Each of
/// these is feasible, so only the optimality conditions can tell.
/// </summary>
[Parallelizable(ParallelScope.All)]
internal sealed class WrongProblemTests
{
    private static readonly DispatchOptions Secure = ReferenceRow.OptionsOf("n1-loss");

    private static Case Ieee30 => ReferenceRow.Ieee30();

    [TestCaseSource(typeof(ReferenceRow), nameof(ReferenceRow.Modes))]
    public void The_optimum_for_other_offers_fails(string mode)
    {
        Case other = Ieee30.WithGenerator(2, unit => unit with { Cost = new QuadraticCost(0.0175, 1.76) });
        DispatchOptions options = ReferenceRow.OptionsOf(mode);
        AssertOnlySuboptimal(Ieee30, options, Outcomes.Optimum(other, options), "generator 2");
    }

    [TestCase("loss", "is priced apart")]
    [TestCase("nokvl-loss", "another flow")]
    public void The_optimum_for_another_loss_weight_fails(string mode, string cause)
    {
        DispatchOptions options = ReferenceRow.OptionsOf(mode);
        AssertOnlySuboptimal(Ieee30, options, Outcomes.Optimum(Ieee30, options with { LossWeight = 0.01 }), cause);
    }

    [Test]
    public void The_optimum_for_another_penalty_fails([Values(1999, 2001)] double penalty) =>
        AssertOnlySuboptimal(
            Ieee30, Secure, Outcomes.Optimum(Ieee30, Secure with { OverloadPenalty = penalty }), "penalty");

    [Test]
    public void The_optimum_for_a_narrower_link_fails()
    {
        Case grid = ReferenceRow.Load("edge", "hvdc_reverse");
        Case narrow = grid.With(links: grid.DcLinks.Changed(1, link => link with { MinMw = -50 }));
        AssertOnlySuboptimal(grid, new(), Outcomes.Optimum(narrow, new()), "DC link 1");
    }

    [Test]
    public void A_link_may_rest_only_while_the_price_gap_is_within_its_loss()
    {
        DispatchResult resting = Outcomes.Optimum(Linked(0.1), new());
        Assert.That(resting.DcLinks[0].SentMw, Is.EqualTo(0).Within(1e-9));
        AssertOnlySuboptimal(Linked(0.01), new(), resting, "DC link 1");

        static Case Linked(double loss) => new(
            100,
            [new(1) { LoadMw = 10 }, new(2) { LoadMw = 10 }],
            [new(1, 0, 50, new QuadraticCost(0, 20)), new(2, 0, 50, new QuadraticCost(0, 21))],
            [],
            [new(1, 2, -5, 5) { LossFraction = loss }]);
    }

    [Test]
    public void At_a_negative_price_a_lossy_link_may_rest_only_if_it_must()
    {
        DispatchResult resting = Outcomes.Optimum(Feeding(0), new());
        Assert.That(resting.DcLinks[0].SentMw, Is.EqualTo(0).Within(1e-9));

        // Once bus 1 can take power, running the link would burn some of what unit 2 pays to be rid of.
        DispatchResult forged = resting.WithBus(1, bus => bus with { Price = -10, EnergyPrice = -10 });
        AssertOnlySuboptimal(Feeding(-20), new(), forged, "DC link 1");

        static Case Feeding(double minMw) => new(
            100,
            [new(1), new(2) { LoadMw = 10 }],
            [new(1, minMw, 0, new QuadraticCost(0, -10)), new(2, 0, 50, new QuadraticCost(0, -10))],
            [],
            [new(1, 2, -40, 40) { LossFraction = 0.03 }]);
    }

    [Test]
    public void A_stepped_offer_may_rest_at_a_kink_only_between_its_two_prices([Values(9.99, 30.01)] double rival)
    {
        DispatchResult atKink = Outcomes.Optimum(Against(20), new());
        Assert.That(atKink.Generators[0].OutputMw, Is.EqualTo(40).Within(1e-9));
        DispatchResult repriced = atKink.WithBus(1, bus => bus with { Price = rival, EnergyPrice = rival });
        AssertOnlySuboptimal(Against(rival), new(), repriced, "generator 1");

        static Case Against(double price) => new(
            100,
            [new(1) { LoadMw = 100 }],
            [
                new(1, 0, 90, new PiecewiseLinearCost([(0, 0), (40, 400), (80, 1600)])),
                new(1, 0, 90, new QuadraticCost(0, price)),
            ],
            []);
    }

    [Test]
    public void A_loop_of_ties_must_be_used_to_the_full()
    {
        DispatchResult halfUsed = Outcomes.Optimum(Tied(10), new());
        DispatchResult forged = halfUsed.WithBranch(2, tie => tie with { ShadowPrice = 0 }) with
        {
            BindingLimits = [.. halfUsed.BindingLimits.Where(limit => limit.Branch == 1)],
        };
        AssertOnlySuboptimal(Tied(30), new(), forged, "another flow");

        static Case Tied(double secondMw) => new(
            100,
            [new(1), new(2) { LoadMw = 100 }],
            [new(1, 0, 200, new QuadraticCost(0, 10)), new(2, 0, 200, new QuadraticCost(0, 30))],
            [new(1, 2, 0, 0) { RatingMw = 10 }, new(1, 2, 0, 0) { RatingMw = secondMw }]);
    }

    [Test]
    public void A_hidden_overload_fails_by_its_size()
    {
        DispatchResult honest = Outcomes.Optimum(Ieee30, Secure);
        BranchResult worst = honest.Branches.MaxBy(branch => branch.OverloadMw);
        DispatchResult forged = honest.WithBranch(worst.Row, branch => branch with { OverloadMw = 0 });
        Certificate certificate = new Certifier(Secure).Check(Ieee30, forged.Restated(Ieee30, Secure));
        Assert.That(certificate.OutageMw, Is.EqualTo(worst.OverloadMw!.Value).Within(1e-6).And.GreaterThan(0.1));
        Assert.That(certificate.Holds, Is.False);
    }

    [Test]
    public void What_a_result_must_say_cannot_be_left_out_or_moved()
    {
        DispatchResult honest = Outcomes.Optimum(Ieee30, Secure);
        int bound = honest.BindingLimits.First(limit => limit.Outage is not null).Branch;
        DispatchResult movedPart = honest.WithBus(
            30, bus => bus with { LossPrice = bus.LossPrice + 0.1, CongestionPrice = bus.CongestionPrice - 0.1 });
        Assert.That(Failures(honest with { IslandingOutages = [13, 34] }), Has.One.StartsWith("branch 16 is a bridge"));
        Assert.That(
            Failures(honest.WithBranch(bound, b => b with { WorstOutage = null })), Has.One.Contains("its worst"));
        Assert.That(Failures(movedPart), Has.One.StartsWith("bus 30 misstates the loss part"));

        static IReadOnlyList<string> Failures(DispatchResult result) =>
            new Certifier(Secure).Check(Ieee30, result).Failures;
    }

    [Test]
    public void A_local_optimum_cannot_pass_as_global([Values("negative_price", "negative_resistance")] string name)
    {
        Case grid = ReferenceRow.Load("edge", name);
        DispatchResult forged = Outcomes.Optimum(grid, new()) with { IsLocalOptimum = false };
        Assert.That(new Certifier(new()).Check(grid, forged).Failures, Has.One.Contains("called global"));
    }

    private static void AssertOnlySuboptimal(Case grid, DispatchOptions options, DispatchResult result, string cause)
    {
        Certificate certificate = new Certifier(options).Check(grid, result.Restated(grid, options));
        double[] residualsMw = [certificate.BalanceMw, certificate.KvlMw, certificate.LimitMw, certificate.OutageMw];
        Assert.That(residualsMw, Is.All.LessThan(Outcomes.ToleranceMw));
        Assert.That(certificate.Optimality, Is.GreaterThan(1e-6));
        Assert.That(certificate.Failures, Has.Some.Contains(cause));
    }
}
