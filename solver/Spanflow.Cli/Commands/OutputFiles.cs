using Spanflow.Certification;
using Spanflow.Cli.Html;
using Spanflow.Cli.Json;
using Spanflow.Cli.Output;
using Spanflow.Cli.Summary;

namespace Spanflow.Cli.Commands;

/// <summary>The files that a solve is to write.</summary>
internal sealed class OutputFiles(string? json, string? csvFolder, string? html)
{
    /// <summary>Whether one of them goes to standard output, which must then hold nothing else.</summary>
    public bool TakeStandardOutput => Terminal.IsStandardOutput(json) || Terminal.IsStandardOutput(html);

    /// <summary>Refuses now what would fail after a long solve, or would replace the case or another output.</summary>
    public void Prepare(string casePath)
    {
        if (Terminal.IsStandardOutput(json) && Terminal.IsStandardOutput(html))
            throw new UsageException("--json and --html cannot both go to standard output. Give one of them a file.");
        List<string?> paths = [json, html];
        if (csvFolder is not null)
        {
            AtomicFile.MakeFolder(csvFolder);
            paths.AddRange(CsvTables.FileNames.Select(name => Path.Join(csvFolder, name)));
        }

        // Windows and macOS mostly take names that differ in case for one file.
        StringComparer sameFile = OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;
        var taken = new HashSet<string>(sameFile);
        foreach (string? path in paths)
        {
            if (path is null || Terminal.IsStandardOutput(path))
                continue;
            AtomicFile.CheckWritable(path);
            if (AtomicFile.IsDevice(path))
                continue;
            string target = AtomicFile.Resolve(path);
            if (sameFile.Equals(target, AtomicFile.Resolve(casePath)))
                throw new UsageException($"{path} is the case itself. Write the result to another file.");
            if (!taken.Add(target))
                throw new UsageException($"{path} is named for two outputs. Give each its own file.");
        }
    }

    public void Write(Digest digest, RunTimes timing, Terminal terminal, CancellationToken interrupt)
    {
        if (json is not null)
            terminal.WriteFile(json, stream => ResultWriter.Write(stream, digest.Result, timing));
        if (csvFolder is not null)
            CsvTables.Write(csvFolder, digest.Result);
        if (html is not null)
        {
            string page = Page.Render(digest, WorstOutages(digest, interrupt));
            terminal.WriteFile(html, stream => stream.Write(Terminal.Utf8.GetBytes(page)));
        }
    }

    /// <summary>Each branch's worst outage, even if the dispatch need not survive it; null if interrupted.</summary>
    private static (int Outage, double FlowMw)?[]? WorstOutages(Digest digest, CancellationToken interrupt)
    {
        if (!digest.HasDispatch)
            return null;
        var certifier = new Certifier(digest.Result.Options with { Security = SecurityLevel.NMinus1 });
        try
        {
            return Interrupt.WaitFor(() => certifier.WorstOutages(digest.Grid, digest.Result), interrupt);
        }
        catch (Exception stop) when (stop is OperationCanceledException or InvalidCaseException)
        {
            return null;
        }
    }
}
