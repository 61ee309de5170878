using Spanflow.Tests.Support;

namespace Spanflow.Tests.Reference;

/// <summary>Every row of the tables in <c>cases/reference</c> is a test, so a new regression needs no code.</summary>
[Parallelizable(ParallelScope.All)]
internal sealed class ReferenceTests
{
    // Far above any row's time: a solve that cycles should fail its test, not hang the run.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    [TestCaseSource(nameof(Rows), new object[] { "edge" })]
    [TestCaseSource(nameof(Rows), new object[] { "matpower" })]
    [TestCaseSource(nameof(Rows), new object[] { "pglib" })]
    public void Agrees(ReferenceRow row) =>
        row.AssertAgrees(Dispatcher.Solve(row.Load(), row.Options with { TimeLimit = Patience }));

    [TestCase("infeasible_feeder", "dc", InfeasibilityKind.BranchOverload, 2, null, 50)]
    [TestCase("infeasible_feeder", "nokvl", InfeasibilityKind.BranchOverload, 2, null, 50)]
    [TestCase("infeasible_feeder", "n1", InfeasibilityKind.BranchOverload, 2, null, 50)]
    [TestCase("infeasible_stranded_load", "dc", InfeasibilityKind.IslandShortage, null, 3, 25)]
    [TestCase("infeasible_stranded_load", "loss", InfeasibilityKind.IslandShortage, null, 3, 25)]
    [TestCase("infeasible_stranded_load", "nokvl-loss", InfeasibilityKind.IslandShortage, null, 3, 25)]
    [TestCase("infeasible_minimum_output", "dc", InfeasibilityKind.IslandSurplus, null, 1, 30)]
    [TestCase("infeasible_minimum_output", "loss", InfeasibilityKind.IslandSurplus, null, 1, 30)]
    [TestCase("infeasible_minimum_output", "nokvl", InfeasibilityKind.IslandSurplus, null, 1, 30)]
    public void An_infeasible_case_says_what_must_give(
        string name, string mode, InfeasibilityKind kind, int? branch, int? bus, double mw)
    {
        DispatchResult result = Dispatcher.Solve(ReferenceRow.Load("edge", name), ReferenceRow.OptionsOf(mode));
        Assert.That(result.Status, Is.EqualTo(DispatchStatus.Infeasible));
        Assert.That(result.Objective, Is.Null);
        Assert.That(
            result.Infeasibilities.Select(part => (part.Kind, part.Branch, part.Bus)),
            Is.EqualTo(new[] { (kind, branch, (long?)bus) }));
        Assert.That(result.Infeasibilities[0].Mw, Is.EqualTo(mw).Within(Outcomes.ToleranceMw));
    }

    private static IEnumerable<TestCaseData> Rows(string suite) =>
        ReferenceRow.Read(suite).Select(row => new TestCaseData(row).SetArgDisplayNames(row.CaseName, row.Mode));
}
