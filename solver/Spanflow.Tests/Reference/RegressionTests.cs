using System.Globalization;
using Spanflow.Tests.Support;

namespace Spanflow.Tests.Reference;

/// <summary>The cases in <c>cases/regression</c> have no known objective, so the certificate is their judge.</summary>
[Parallelizable(ParallelScope.All)]
internal sealed class RegressionTests
{
    // Far above any case's time: a solve that cycles should fail its test, not hang the run.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    private static readonly string Folder = TestData.InRepository("cases", "regression");

    [TestCaseSource(nameof(Rows))]
    public void Is_certified(string name, DispatchOptions options)
    {
        Case grid = MatpowerFile.Read(Path.Combine(Folder, name + ".m"));
        Outcomes.AssertCertified(grid, Outcomes.Optimum(grid, options with { TimeLimit = Patience }));
    }

    [Test]
    public void Every_file_has_a_row() => Assert.That(
        Directory.GetFiles(Folder).Select(Path.GetFileNameWithoutExtension),
        Is.SubsetOf(Rows().Select(row => row.Arguments[0])));

    private static IEnumerable<TestCaseData> Rows()
    {
        string[] lines = File.ReadAllLines(TestData.InRepository("cases", "reference", "regression.csv"));
        foreach (string line in lines.Skip(1).Where(line => line.Length > 0))
        {
            var cells = lines[0].Split(',').Zip(line.Split(',')).ToDictionary();
            var options = new DispatchOptions
            {
                Security = Enum.Parse<SecurityLevel>(cells["security"].Replace("-", "Minus"), ignoreCase: true),
                Losses = Enum.Parse<LossModel>(cells["losses"], ignoreCase: true),
                BranchModel = Enum.Parse<BranchModel>(cells["branch_model"], ignoreCase: true),
                EnforceKvl = bool.Parse(cells["kvl"]),
                LossWeight = double.Parse(cells["loss_weight"], CultureInfo.InvariantCulture),
                OverloadPenalty = double.Parse(cells["overload_penalty"], CultureInfo.InvariantCulture),
                EmergencyScale = double.Parse(cells["emergency_scale"], CultureInfo.InvariantCulture),
            };
            yield return new TestCaseData(cells["case"], options).SetArgDisplayNames(cells["case"]);
        }
    }
}
