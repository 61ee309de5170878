using Spanflow.Harness.Dense;
using Spanflow.Harness.Synthetic;
using Spanflow.Tests.Support;

namespace Spanflow.Harness.Tests.Dense;

[Parallelizable(ParallelScope.All)]
internal sealed partial class DenseTests
{
    private const int MostBuses = 300;

    // Far above any row's time: a solve that cycles should fail its test, not hang the run.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    [TestCaseSource(nameof(SmallRows))]
    public void It_agrees_with_the_reference_and_the_sparse_solver(ReferenceRow row)
    {
        Case grid = row.Load();
        DispatchResult dense = DenseDispatcher.Open(grid, row.Options with { TimeLimit = Patience }).Solve();
        row.AssertAgrees(dense);
        AssertSame(Dispatcher.Solve(grid, row.Options), dense);
    }

    [Test]
    public void It_agrees_on_random_networks_with_ties_and_links() => RandomCases.Trials.Holds(
        iterations: 300,
        trial =>
        {
            DispatchResult sparse;
            try
            {
                sparse = Dispatcher.Solve(trial.Grid, trial.Options);
            }
            catch (InvalidCaseException)
            {
                Assert.Throws<InvalidCaseException>(() => DenseDispatcher.Open(trial.Grid, trial.Options).Solve());
                return;
            }

            AssertSame(sparse, DenseDispatcher.Open(trial.Grid, trial.Options).Solve());
        },
        trial => trial.Save());

    [TestCase("n1-loss")]
    [TestCase("nokvl-loss")]
    public void It_solves_again_after_a_change(string mode)
    {
        OnlineDispatcher dense = DenseDispatcher.Open(Ieee30.Case, Mode.Named(mode).Options);
        dense.Solve();
        dense.SetGeneratorLimits(row: 1, minMw: 50, maxMw: 110);
        AssertSame(Dispatcher.Solve(dense.Case, dense.Options), dense.Solve());
    }

    [Test]
    public void It_refuses_a_case_too_large_for_memory_and_says_how_much_it_needs()
    {
        // B alone is 3000² doubles, 0.072 GB, and six matrices of 600² units add 0.017 GB.
        Case grid = new SyntheticCase(SyntheticFamily.Tiled, 3000).Generate();
        Assert.That(
            () => DenseDispatcher.Open(grid, Mode.Dc.Options, availableBytes: 50_000_000),
            Throws.TypeOf<NoAnswerException>().With.Message.Match(
                "need about 0[.,]089 GB for 3.000 buses, and 0[.,]05 GB is available"));
        Assert.That(() => DenseDispatcher.Open(grid, Mode.Dc.Options, availableBytes: 100_000_000), Throws.Nothing);
    }

    private static void AssertSame(DispatchResult sparse, DispatchResult dense)
    {
        Assert.That(dense.Status, Is.EqualTo(sparse.Status), Outcomes.Describe(dense));
        if (sparse.Objective is { } objective && !sparse.IsLocalOptimum && !dense.IsLocalOptimum)
            Assert.That(dense.Objective, Is.EqualTo(objective).Within(Math.Max(1e-4, 1e-6 * Math.Abs(objective))));
    }

    // A published case's name gives its size, so the list needs no file.
    private static IEnumerable<TestCaseData> SmallRows() =>
        from suite in (string[])["edge", "matpower", "pglib"]
        from row in ReferenceRow.Read(suite)
        where suite == "edge" || !int.TryParse(Size().Match(row.CaseName).Value, out int buses) || buses <= MostBuses
        select new TestCaseData(row).SetArgDisplayNames(row.CaseName, row.Mode);

    [System.Text.RegularExpressions.GeneratedRegex(@"\d+")]
    private static partial System.Text.RegularExpressions.Regex Size();
}
