using System.CommandLine;
using Spanflow.Harness.Measuring;
using Spanflow.Harness.Report;
using Spanflow.Harness.Sections;

namespace Spanflow.Harness.Commands;

internal static class PaperCommand
{
    private const int NoAnswer = 3;

    public static Command Create()
    {
        var command = new Command("paper", "Write the paper's Tables 3, 4 and 5 with Spanflow's figures beside them.");
        command.SetAction(_ => Run(new Plan(isQuick: false, casesFolder: null), Console.Out));
        return command;
    }

    /// <returns>The exit code.</returns>
    public static int Run(Plan plan, TextWriter output)
    {
        var (section, page) = (new PaperSection(), new Page());
        List<Row> rows = [.. section.Jobs(plan).SelectMany(job => job.Measure())];
        page.Heading(2, section.Title);
        section.Describe(page, rows);
        foreach (Row row in rows.Where(row => !row.IsOk))
            page.Text($"{row.Mode}: {row.Status}, {row.Detail}");
        output.WriteLine(Terminal.Text(page));
        return rows.TrueForAll(row => row.IsOk) ? 0 : NoAnswer;
    }
}
