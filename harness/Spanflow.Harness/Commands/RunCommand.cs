using System.CommandLine;
using Spanflow.Harness.Measuring;
using Spanflow.Harness.Sections;

namespace Spanflow.Harness.Commands;

internal static class RunCommand
{
    private const int NoAnswerExitCode = 3;
    private const int MaxLimitSeconds = 86_400;

    public static Command Create()
    {
        var quick = new Option<bool>("--quick") { Description = "Small cases, briefly: shows that everything works." };
        var output = new Option<string>("--out")
        {
            Description = "The folder for the rows and the report [default: results; quick: artifacts/quick].",
        };
        var only = new Option<string>("--only")
        {
            Description = "Measure these sections, even if they are finished, and keep the rest: any of "
                + $"{string.Join(",", Catalogue.All.Select(section => section.Name))}.",
        };
        var cases = new Option<string>("--cases")
        {
            Description = $"The folder that holds pglib/ and year.csv [default: ${Plan.CasesSetting}].",
        };
        var tool = new Option<string>("--tool") { Description = "The published spanflow executable, to time." };
        var limit =
            new Option<int?>("--limit") { Description = "Seconds allowed for one solve [default: 30; quick: 5]." };

        var command = new Command("run", "Measure, resuming an interrupted run, and write the report.")
        {
            quick, output, only, cases, tool, limit,
        };
        command.SetAction(line =>
        {
            string[]? names = line.GetValue(only)?.Split(',', StringSplitOptions.TrimEntries);
            IReadOnlyList<ISection> sections =
                names is null ? Catalogue.All : [.. names.Distinct().Select(Catalogue.Named)];
            var plan = new Plan(line.GetValue(quick), CasesFolder(line.GetValue(cases)), Limit(line.GetValue(limit)))
            {
                Tool = Tool(line.GetValue(tool)),
            };

            // Without the folders, which are the machine's own.
            string quoted = "scripts/benchmark.sh"
                + (plan.IsQuick ? " --quick" : "")
                + (names is null ? "" : $" --only {string.Join(',', names)}")
                + (line.GetValue(limit) is { } seconds ? $" --limit {seconds}" : "");
            var folder = new ResultsFolder(line.GetValue(output) ?? (plan.IsQuick ? "artifacts/quick" : "results"));
            new Runner(plan, Setting.Here(plan), folder, quoted, Console.Error).Run(sections, redo: names is not null);
            ReportCommand.Write(folder);
            return ExitCode(folder, sections);
        });
        return command;
    }

    private static string? CasesFolder(string? given) =>
        (given ?? Environment.GetEnvironmentVariable(Plan.CasesSetting)) switch
        {
            null or "" => null,
            var path when Directory.Exists(path) => Path.GetFullPath(path),
            var path =>
                throw new UsageException($"{path} is not a folder: give the one that holds pglib/ and year.csv."),
        };

    private static string? Tool(string? path) => path switch
    {
        null => null,
        _ when File.Exists(path) => Path.GetFullPath(path),
        _ => throw new UsageException($"{path} does not exist: give the spanflow that dotnet publish wrote."),
    };

    private static TimeSpan? Limit(int? seconds) => seconds switch
    {
        null => null,
        >= 1 and <= MaxLimitSeconds => TimeSpan.FromSeconds(seconds.Value),
        _ => throw new UsageException($"--limit is {seconds}: give 1 to {MaxLimitSeconds:N0} seconds."),
    };

    // A peer's failure is a finding; one of ours is a fault, which must not pass CI.
    private static int ExitCode(ResultsFolder folder, IReadOnlyList<ISection> sections)
    {
        Row[] faults =
        [
            .. from section in sections
               from row in folder.ReadRows(section.Name)
               where !row.IsOk && (row.IsOurs || section is KernelSection)
               select row,
        ];
        foreach (Row row in faults)
            Console.Error.WriteLine($"{row.Solver} on {row.Case}, {row.Mode}: {row.Status} ({row.Detail}).");
        return faults.Length == 0 ? 0 : NoAnswerExitCode;
    }
}
