using Spanflow.Harness.Measuring;
using Spanflow.Harness.Sections;

namespace Spanflow.Harness.Report;

/// <summary>Derives <c>README.md</c> and its plots from the raw rows of a folder.</summary>
internal sealed class ReportWriter(ResultsFolder folder, IReadOnlyList<ISection> sections)
{
    private readonly Page page = new();
    private readonly List<SectionRun> runs = folder.RequireRun().ReadRuns();

    private readonly Dictionary<ISection, List<Row>> rows =
        sections.ToDictionary(section => section, section => folder.ReadRows(section.Name));

    /// <returns>The goals, as the report judges them.</returns>
    public IReadOnlyList<Goal> Write()
    {
        Goal[] goals = [.. sections.SelectMany(GoalsOf)];
        Introduce();
        page.Heading(2, "Goals");
        page.Table(
            ["measure", "goal", "measured", "verdict"],
            goals.Select(goal => (string[])[goal.Measure, goal.Target, goal.Measured, goal.Verdict]),
            labels: 4);
        ListLeftOut();
        foreach (ISection section in sections.Where(section => rows[section].Count > 0))
            Describe(section);
        DescribeSettings();

        foreach (var (path, svg) in page.Plots)
            folder.WriteText(path, svg);
        folder.WriteText("README.md", page.ToString());
        return goals;
    }

    // A goal is judged only on a finished section of the full form.
    private IEnumerable<Goal> GoalsOf(ISection section) =>
        section.Goals(RunOf(section) is { IsFinished: true, Setting.IsQuick: false } ? rows[section] : []);

    private SectionRun? RunOf(ISection section) => runs.Find(run => run.Section == section.Name);

    private void Introduce()
    {
        page.Heading(1, "Benchmark results");
        if (runs.Exists(run => run.Setting.IsQuick))
            page.Text("**This is the quick form.** It shows that the harness works. Its times are not warmed up.");
        page.Text("""
            The harness derives this page from the rows in [raw/](raw/); `docs/benchmarking.md` gives the method. Times
            are in milliseconds, on one thread unless a section says otherwise. Each is the median of warmed-up runs,
            and ± gives half of the interquartile range; a time without it comes from one or two runs. Spanflow is timed
            from the parsed case to the result, and its answer is then certified. Only ratios within one run mean much.
            """);
        page.Text("""
            **Faster general solvers than these peers exist.** PIQP, a sparse interior-point solver for problems without
            losses, is one; the harness does not run it or any commercial solver. Against those the ratios would be
            smaller.
            """);
    }

    private void ListLeftOut()
    {
        var unfinished =
            sections.Where(section => RunOf(section) is not { IsFinished: true }).Select(section => section.Name);
        List<string> notes = [.. runs.SelectMany(run => run.LeftOut).Distinct()];
        if (string.Join(',', unfinished) is { Length: > 0 } names)
            notes.Add($"Sections not run, or not to their end: add them with `--only {names}`.");
        page.Heading(2, "Left out");
        if (notes.Count == 0)
            page.Text("Nothing: every section ran, with every case and peer.");
        else
            page.List(notes);
    }

    private void Describe(ISection section)
    {
        page.Heading(2, section.Title);
        section.Describe(page, rows[section]);
        Row[] failures = [.. rows[section].Where(row => !row.IsOk)];
        if (failures.Length == 0)
            return;
        page.Text("These runs gave no answer that counts, and are in no ratio:");
        page.Table(
            ["case", "mode", "solver", "outcome", "detail"],
            failures.Select(row => (string[])[row.Case, row.Mode, row.Solver, row.Status, row.Detail]),
            labels: 5);
    }

    private void DescribeSettings()
    {
        page.Heading(2, "Machine and commands");
        foreach (var group in runs.GroupBy(run => (run.Setting, run.Command)))
        {
            var (setting, command) = group.Key;
            var durations = group.Select(run => $"{run.Section} ({Show.Count(run.Seconds)} s)");
            page.Table(
                ["command", $"`{command}`"],
                [
                    ["form", setting.Form],
                    ["sections", string.Join(", ", durations)],
                    ["date", string.Join(", ", group.Select(run => run.Date).Distinct())],
                    ["commit", setting.Commit],
                    ["CPU", setting.Cpu],
                    ["system", setting.System],
                    ["runtime", setting.Runtime],
                    ["versions", setting.Versions],
                ],
                labels: 2);
        }
    }
}
