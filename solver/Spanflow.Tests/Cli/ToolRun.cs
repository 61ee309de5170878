using Spanflow.Cli;
using Spanflow.Cli.Output;

namespace Spanflow.Tests.Cli;

/// <summary>One run of the tool inside the test process.</summary>
internal sealed record ToolRun(int ExitCode, string Output, string Error)
{
    public static ToolRun Of(params string[] args) => With(args);

    public static ToolRun With(
        string[] args, string input = "", bool onScreen = false, CancellationToken interrupt = default)
    {
        using MemoryStream stdin = new(Terminal.Utf8.GetBytes(input)), stdout = new(), stderr = new();
        var terminal = new Terminal(stdin, stdout, stderr) { UsesColor = onScreen, ShowsProgress = onScreen };
        int exitCode = Program.Run(args, terminal, interrupt);
        return new ToolRun(exitCode, Text(stdout), Text(stderr));
    }

    private static string Text(MemoryStream stream) =>
        Terminal.Utf8.GetString(stream.ToArray()).Replace("\r\n", "\n", StringComparison.Ordinal);
}
