using Spanflow.Tests.Support;
using static Spanflow.Tests.Batch.StudyFolder;

namespace Spanflow.Tests.Batch;

internal sealed class YearTests
{
    private static List<Dictionary<string, string>> Reference =>
        Read(TestData.InRepository("cases", "reference", "year.csv"));

    [Test]
    public void The_whole_year_agrees_with_the_reference() => AssertAgrees("dc", _ => true);

    /// <summary>The N-1 certificate of every hour would take minutes, so most hours are left out.</summary>
    [Test]
    public void The_reference_hours_agree_under_outages()
    {
        double[] hours = [.. Reference.Select(row => Number(row["hour"]))];
        AssertAgrees("n1", hour => hours.Any(reference => reference - hour is >= 0 and < 4), "--security", "n-1");
    }

    private static void AssertAgrees(string mode, Func<double, bool> isKept, params string[] flags)
    {
        string grid = TestData.Published("pglib", "pglib_opf_case2869_pegase.m");
        string[] year = File.ReadAllLines(TestData.Published("year.csv"));
        string[] kept = [.. year.Skip(1).Where(line => isKept(Number(line.Split(',')[0])))];
        using var study = new StudyFolder(string.Join('\n', [year[0], .. kept])) { Case = grid };
        study.Solve(["--losses", "none", .. flags]);

        Dictionary<string, Dictionary<string, string>> solved = study.Rows().ToDictionary(row => row["scenario"]);
        List<Dictionary<string, string>> expected = Reference.FindAll(row => row["mode"] == mode);
        Assert.That(solved, Has.Count.EqualTo(kept.Length));
        Assert.That(expected, Is.Not.Empty);
        foreach (Dictionary<string, string> hour in expected)
        {
            Dictionary<string, string> row = solved[hour["hour"]];
            Assert.That(row["status"], Is.EqualTo(hour["status"]), $"hour {hour["hour"]}");
            Assert.That(Number(row["objective"]), Is.EqualTo(Number(hour["objective"])).Within(1e-4).Percent);
        }
    }
}
