using Spanflow.Tests.Cli;
using Spanflow.Tests.Support;

namespace Spanflow.Tests.Cases;

/// <summary>
/// Every file in <c>cases/bad</c> is a test, whose expected error is its row of <c>reference/bad.csv</c>.
/// </summary>
internal sealed class BadCaseTests
{
    [TestCaseSource(nameof(Names), new object[] { "bad" })]
    public void A_bad_case_is_refused_for_its_cause(string name)
    {
        string path = TestData.InRepository("cases", "bad", name + ".m");
        string[]? row = Rows("bad").FirstOrDefault(cells => cells[0] == name);
        Assert.That(row, Is.Not.Null, $"Add a row for {name} to cases/reference/bad.csv.");

        // A resonant loop depends on the options, so it is found only by solving.
        var refusal = Assert.Throws<InvalidCaseException>(() => Dispatcher.Solve(MatpowerFile.Read(path)))!;
        Assert.That(refusal.Errors, Has.Count.EqualTo(1), refusal.Message);
        CaseError error = refusal.Errors[0];
        Assert.That((error.Kind.ToString(), error.File), Is.EqualTo((row![1], path)));
        Assert.That(error.Message, Does.Contain(row[3]));
        if (row[2].Length > 0)
            Assert.That($"{error.Line}", Is.EqualTo(row[2]));

        ToolRun run = ToolRun.Of("solve", path);
        Assert.That((run.ExitCode, run.Output), Is.EqualTo((1, "")));
        Assert.That(run.Error, Does.Contain(error.ToString()));
    }

    [Test]
    public void Every_edge_case_has_a_reference_row() =>
        Assert.That(Rows("edge").Select(cells => cells[0]).Distinct(), Is.EquivalentTo(Names("edge")));

    private static IEnumerable<string[]> Rows(string suite) =>
        File.ReadLines(TestData.InRepository("cases", "reference", suite + ".csv"))
            .Skip(1)
            .Select(line => line.Split(',', 4));

    private static IEnumerable<string?> Names(string suite) =>
        Directory.GetFiles(TestData.InRepository("cases", suite), "*.m").Select(Path.GetFileNameWithoutExtension);
}
