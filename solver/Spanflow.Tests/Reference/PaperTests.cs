using Spanflow.Tests.Support;

namespace Spanflow.Tests.Reference;

/// <summary>The model's optima on the paper's 30-bus system, as Ipopt found them, to the digits recorded.</summary>
[Parallelizable(ParallelScope.All)]
internal sealed class PaperTests
{
    private static readonly DispatchOptions Series = new() { BranchModel = BranchModel.Series };
    private static readonly DispatchOptions Secure = new() { Security = SecurityLevel.NMinus1 };
    private static readonly DispatchOptions Eased = Secure with { EmergencyScale = 1.08 };

    [TestCaseSource(nameof(Runs))]
    public void The_run_gives_its_outputs_loss_and_cost(
        DispatchOptions options, double[] outputsMw, double lossMw, double cost)
    {
        DispatchResult result = Outcomes.Optimum(ReferenceRow.Ieee30(), options);
        Assert.That(result.Generators.Select(unit => unit.OutputMw!.Value), Is.EqualTo(outputsMw).Within(0.0051));
        Assert.That(result.LossMw, Is.EqualTo(lossMw).Within(0.00051));
        Assert.That(result.GenerationCost, Is.EqualTo(cost).Within(1e-6 * cost));
    }

    [Test]
    public void No_dispatch_survives_the_outage_of_branch_36()
    {
        DispatchResult result = Outcomes.Optimum(ReferenceRow.Ieee30(), Secure);
        var overloaded = result.Branches.Where(branch => branch.OverloadMw > Outcomes.ToleranceMw);
        Assert.That(result.OverloadMw, Is.EqualTo(0.812).Within(0.00051));
        Assert.That(overloaded.Select(branch => branch.WorstOutage), Is.All.EqualTo(36));
        Assert.That(result.IslandingOutages, Is.EqualTo(new[] { 13, 16, 34 }));
    }

    private static IEnumerable<TestCaseData> Runs()
    {
        DispatchOptions skipping = Eased with { SkippedOutages = [36] };
        return
        [
            Run("defaults", new(), [175.72, 48.90, 21.59, 22.62, 12.39, 12.00], 9.826, 803.7856),
            Run("no KVL", new() { EnforceKvl = false }, [175.83, 48.90, 21.53, 22.51, 12.34, 12.00], 9.696, 803.2781),
            Run("series", Series, [174.78, 49.09, 21.78, 23.71, 12.77, 12.00], 10.725, 807.3352),
            Run("series no KVL", Series with { EnforceKvl = false },
                [174.90, 49.08, 21.71, 23.59, 12.70, 12.00], 10.588, 806.7937),
            Run("series with loss weight", Series with { LossWeight = 3.4 },
                [158.84, 49.30, 23.65, 31.78, 15.59, 13.58], 9.333, 809.5909),
            Run("N-1", Secure, [131.14, 54.12, 24.98, 23.98, 17.30, 38.98], 7.104, 833.7706),
            Run("N-1 without 36", Secure with { SkippedOutages = [36] },
                [131.15, 60.21, 24.99, 35.00, 20.03, 18.99], 6.960, 819.6641),
            Run("N-1 eased", Eased, [141.74, 55.77, 23.42, 34.12, 12.97, 22.99], 7.613, 814.4591),
            Run("N-1 eased without 36", skipping, [141.74, 56.53, 23.74, 35.00, 17.45, 16.48], 7.538, 812.7852),
            Run("N-1 eased without 36 no KVL", skipping with { EnforceKvl = false },
                [141.77, 56.47, 23.67, 35.00, 17.34, 16.57], 7.417, 812.2900),
        ];

        static TestCaseData Run(string name, DispatchOptions options, double[] outputsMw, double lossMw, double cost) =>
            new TestCaseData(options, outputsMw, lossMw, cost).SetArgDisplayNames(name);
    }
}
