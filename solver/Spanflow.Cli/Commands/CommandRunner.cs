using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using Spanflow.Cli.Output;

namespace Spanflow.Cli.Commands;

/// <summary>Runs a command line, and turns whatever stops it into plain lines and an exit code.</summary>
internal static class CommandRunner
{
    public static int Run(Command root, string[] args, Terminal terminal)
    {
        root.Add(new HelpOption("--help", "-h") { Action = new HelpWithExamples(), Description = "Show help." });
        root.Add(new VersionOption { Action = new ShowVersion(), Description = "Show the version." });
        try
        {
            // A path may start with @, so response files are off.
            var syntax = new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false };
            ParseResult parsed = root.Parse(args, syntax);
            var streams = new InvocationConfiguration
            {
                Output = args is [] ? terminal.Error : terminal.Out,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
            };
            if (args is [])
            {
                root.Parse(["--help"]).Invoke(streams);
                return ExitCode.BadInput;
            }

            if (parsed.Action is not HelpWithExamples)
                Typos.Refuse(parsed);
            return parsed.Invoke(streams);
        }
        catch (Exception stop)
        {
            (int exitCode, IEnumerable<string> lines) = Explain(stop);
            foreach (string line in lines)
                terminal.Fail(line);
            return exitCode;
        }
    }

    private static (int ExitCode, IEnumerable<string> Lines) Explain(Exception stop) => stop switch
    {
        InvalidCaseException refusal => (ExitCode.BadInput, refusal.Errors.Select(error => error.ToString())),
        UsageException refusal => (ExitCode.BadInput, refusal.Lines),
        IOException or UnauthorizedAccessException => (ExitCode.BadInput, [stop.Message]),
        OperationCanceledException => (ExitCode.LimitOrFailed, ["Interrupted before there was a result."]),
        OutOfMemoryException => (ExitCode.LimitOrFailed, ["There is not enough memory for this case."]),
        _ => (ExitCode.LimitOrFailed, [$"Spanflow failed, which is a bug. {stop.GetType().Name}: {stop.Message}"]),
    };

    private sealed class ShowVersion : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            parseResult.InvocationConfiguration.Output.WriteLine(ToolVersion.Text);
            return ExitCode.Success;
        }
    }
}
