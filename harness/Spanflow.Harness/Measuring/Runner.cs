using System.Diagnostics;
using System.Globalization;
using Spanflow.Harness.Sections;

namespace Spanflow.Harness.Measuring;

/// <summary>Runs sections' jobs, saving after each, and passes over those that the same setting has measured.</summary>
/// <param name="command">The command to quote in the report.</param>
internal sealed class Runner(Plan plan, Setting setting, ResultsFolder folder, string command, TextWriter progress)
{
    private readonly Stopwatch elapsed = Stopwatch.StartNew();

    /// <param name="redo">Whether to measure a finished section again. One that was interrupted always resumes.</param>
    public void Run(IReadOnlyList<ISection> sections, bool redo)
    {
        if (plan.IsQuick && folder.ReadRuns().Any(run => !run.Setting.IsQuick))
            throw new UsageException($"{folder.Path} holds a full run, which this would replace: give another folder.");
        foreach (var (index, section) in sections.Index())
            Run(section, redo, $"{index + 1}/{sections.Count} {section.Name}");
    }

    private void Run(ISection section, bool redo, string heading)
    {
        Job[] jobs = [.. section.Jobs(plan)];
        SectionRun? earlier = folder.ReadRuns().Find(run => run.Section == section.Name && run.Setting == setting);
        if (redo && earlier is { IsFinished: true })
            earlier = null;
        List<Row> rows = earlier is null ? [] : folder.ReadRows(section.Name);
        rows.RemoveAll(row => !jobs.Any(job => job.Name == row.Job));
        Job[] pending = [.. jobs.Where(job => !rows.Exists(row => row.Job == job.Name))];
        if (pending.Length < jobs.Length)
            progress.WriteLine(
                $"{elapsed.Elapsed:mm\\:ss} {heading}: kept {jobs.Length - pending.Length} of {jobs.Length} jobs");

        string today = DateTime.UtcNow.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);
        SectionRun run = (earlier ?? new SectionRun(section.Name, setting, command, today, [])) with
        {
            LeftOut = plan.TakeLeftOut(),
        };
        Save();
        foreach (Job job in pending)
        {
            progress.Write(
                $"{elapsed.Elapsed:mm\\:ss} {heading}, {jobs.IndexOf(job) + 1}/{jobs.Length} {job.Name} ...");
            var clock = Stopwatch.StartNew();
            Row[] measured = [.. job.Measure().Select(row => row with { Job = job.Name })];
            var failures = measured.Where(row => !row.IsOk).Select(row => $"; {row.Solver}: {row.Status}");
            progress.WriteLine($" {clock.Elapsed.TotalSeconds:F1} s{string.Concat(failures)}");
            rows.AddRange(measured);
            run = run with { Seconds = run.Seconds + clock.Elapsed.TotalSeconds };
            Save();
        }

        // Rows first: stopped in between, the record may be behind the rows but never vouches for stale ones.
        void Save()
        {
            folder.WriteRows(section.Name, rows);
            folder.WriteRun(run with { IsFinished = jobs.All(job => rows.Exists(row => row.Job == job.Name)) });
        }
    }
}
