using Spanflow.Harness.Measuring;

namespace Spanflow.Harness.Report;

/// <summary>The rows of two runs that measure the same thing.</summary>
internal sealed record RunDifference(string Section, Row Before, Row After)
{
    /// <summary>The later time over the earlier.</summary>
    public double? Ratio => After.Ms / Before.Ms;

    public static IEnumerable<RunDifference> Between(ResultsFolder before, ResultsFolder after) =>
        from section in before.ReadRuns().Select(run => run.Section)
        from pair in before.ReadRows(section).Join(after.ReadRows(section), Key, Key, ValueTuple.Create)
        where pair.Item1.Ms is not null || pair.Item2.Ms is not null || pair.Item1.IsOk != pair.Item2.IsOk
        select new RunDifference(section, pair.Item1, pair.Item2);

    /// <summary>
    /// Whether an answer was lost, or the time grew past the tolerance and clear of both runs' spread.
    /// </summary>
    public bool IsWorse(double tolerance) =>
        (Before.IsOk && !After.IsOk) || (Ratio > 1 + tolerance && !(After["q1_ms"] <= Before["q3_ms"]));

    public bool IsBetter(double tolerance) => new RunDifference(Section, After, Before).IsWorse(tolerance);

    private static (string, string, string) Key(Row row) => (row.Case, row.Mode, row.Solver);
}
