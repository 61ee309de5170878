using System.Xml.Linq;
using Spanflow.Harness.Commands;
using Spanflow.Harness.Measuring;
using Spanflow.Harness.Peers;
using Spanflow.Harness.Report;
using Spanflow.Harness.Sections;
using Spanflow.Harness.Tests.Measuring;

namespace Spanflow.Harness.Tests.Report;

internal sealed class ReportTests
{
    [TestCase(100, 100, true)]
    [TestCase(40, 40, false)]
    [TestCase(1000, 4, false)]
    public void A_speed_goal_needs_both_its_mean_and_its_least_ratio(double usual, double last, bool isMet)
    {
        List<Row> rows = LossRows(usual);
        rows[^1] = rows[^1].With(Spread.Of([last]));
        Assert.That(PeerSection.Loss.Goals(rows).Single().IsMet, Is.EqualTo(isMet));
    }

    [Test]
    public void A_peer_that_failed_is_shown_and_left_out_of_the_ratio()
    {
        List<Row> rows = LossRows(60);
        rows[^1] = rows[^1].With(Spread.Of([1e9])) with { Status = NoAnswerException.TimeOut };
        using ScratchRun run = new ScratchRun().With("loss", rows);
        Goal goal = new ReportWriter(run.Folder, [PeerSection.Loss]).Write().Single();
        Assert.That(goal.Measured, Does.StartWith("60.0× over 9 cases").And.Contain("no answer on 1 more"));
        Assert.That(File.ReadAllText(run.PathOf("README.md")), Does.Contain("| 10480_goc | loss | Ipopt | time-out |"));
    }

    [Test]
    public void A_failure_of_ours_misses_the_goal()
    {
        List<Row> rows = LossRows(1000);
        rows[0] = rows[0] with { Status = NoAnswerException.Inaccurate };
        Assert.That(PeerSection.Loss.Goals(rows).Single().IsMet, Is.False);
    }

    [Test]
    public void A_goal_is_not_judged_without_all_of_its_cases_and_peers()
    {
        Assert.That(PeerSection.Loss.Goals(LossRows(1000)[2..]).Single().IsMet, Is.Null);
        Assert.That(PeerSection.Loss.Goals([.. LossRows(1000).By(Ours.Name)]).Single().IsMet, Is.Null);
        Assert.That(Catalogue.All.SelectMany(section => section.Goals([])).Select(goal => goal.IsMet), Is.All.Null);
    }

    [Test]
    public void The_quick_form_judges_no_goal()
    {
        using ScratchRun run = new ScratchRun().With("loss", LossRows(1000), ScratchRun.Full with { Form = "quick" });
        Assert.That(new ReportWriter(run.Folder, [PeerSection.Loss]).Write().Single().IsMet, Is.Null);
    }

    [TestCase(1.1, true)]
    [TestCase(1.3, false)]
    public void The_step_goal_follows_the_fitted_exponent(double exponent, bool isMet)
    {
        Row[] rows =
        [
            .. ((int[])[30, 1000, 10_000, 100_000])
                .Select(buses => ScratchRun.Timed($"geographic_{buses}", "dc", Ours.Name, 1)
                .With("buses", buses)
                .With("steps", buses)
                .With("pricing_ms", buses * Math.Pow(Math.Max(buses, 1000), exponent))),
        ];
        Goal goal = new ScalingSection().Goals(rows).Single();
        Assert.That(goal.IsMet, Is.EqualTo(isMet));
        Assert.That(goal.Measured, Does.StartWith($"n^{Show.Fixed(exponent, 2)}"));
    }

    [TestCase(0, true)]
    [TestCase(24, false)]
    public void The_soak_notices_a_leak(int bytesPerSolve, bool isMet)
    {
        Row[] rows =
        [
            .. Enumerable.Range(1, 10).Select(line => new Row("a", "n1-loss", Ours.Name)
                .With("solves", 10_000 * line)
                .With("live_bytes", 5e6 + 10_000 * line * bytesPerSolve)),
        ];
        Assert.That(new SoakSection().Goals(rows).Single().IsMet, Is.EqualTo(isMet));
    }

    [Test]
    public void The_floor_is_set_up_plus_a_network_solve_for_each_binding_limit()
    {
        Row row = new Row("a", "dc", Ours.Name).With("network_ms", 1).With("factor_ms", 2).With("binding", 10)
            .With("loop_solves_ms", 8).With("loop_solves_count", 40)
            .With("tree_sweeps_ms", 5).With("tree_sweeps_count", 50);
        Assert.That(FloorSection.FloorMs(row), Is.EqualTo(6).Within(1e-12));
    }

    [Test]
    public void A_plot_is_well_formed_and_names_its_series()
    {
        using ScratchRun run = new ScratchRun().With("loss", LossRows(60));
        new ReportWriter(run.Folder, [PeerSection.Loss]).Write();
        Assert.That(
            XDocument.Load(run.PathOf("plots/loss.svg")).Root!.Value, Does.Contain(Ours.Name).And.Contain("Ipopt"));
    }

    [TestCase(new[] { 10.5, 11, 11.5 }, 0)]
    [TestCase(new[] { 5.0, 13, 30 }, 0)]
    [TestCase(new[] { 14.0, 15, 16 }, 2)]
    public void A_slower_row_is_a_regression_if_clear_of_tolerance_and_spread(double[] laterMs, int exitCode)
    {
        using ScratchRun before = new ScratchRun().With("dc", [ScratchRun.Timed("a", "dc", Ours.Name, 9, 10, 11)]);
        using ScratchRun after = new ScratchRun().With("dc", [ScratchRun.Timed("a", "dc", Ours.Name, laterMs)]);
        using var output = new StringWriter();
        Assert.That(DiffCommand.Compare(before.Folder, after.Folder, 0.15, output), Is.EqualTo(exitCode));
        Assert.That(output.ToString().Contains("WORSE"), Is.EqualTo(exitCode != 0));
    }

    [Test]
    public void A_lost_answer_is_a_regression()
    {
        Row row = ScratchRun.Timed("a", "dc", Ours.Name, 10);
        Assert.That(
            new RunDifference("dc", row, row with { Status = NoAnswerException.Failed }).IsWorse(0.15), Is.True);
    }

    private static List<Row> LossRows(double peerMs) =>
    [
        .. Plan.BenchmarkSet.SelectMany(name => (Row[])
            [ScratchRun.Timed(name, "loss", Ours.Name, 1), ScratchRun.Timed(name, "loss", Peer.Ipopt.Name, peerMs)]),
    ];
}
