using System.CommandLine;
using System.CommandLine.Help;
using Spanflow.Cli.Output;

namespace Spanflow.Cli.Commands;

/// <summary>Parses a command line, runs its command, and turns bad input into messages and exit code 1.</summary>
internal static class CommandRunner
{
    public static int Run(Command root, string[] args, Terminal terminal)
    {
        root.Add(new HelpOption());
        try
        {
            ParseResult parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
            return parsed.Invoke(new InvocationConfiguration
            {
                Output = terminal.Out,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = null,
            });
        }
        catch (InvalidCaseException refusal)
        {
            foreach (CaseError error in refusal.Errors)
                terminal.Fail(error.ToString());
            return ExitCode.BadInput;
        }
        catch (Exception refusal) when (refusal is UsageException or IOException or UnauthorizedAccessException)
        {
            foreach (string line in refusal is UsageException usage ? usage.Lines : [refusal.Message])
                terminal.Fail(line);
            return ExitCode.BadInput;
        }
    }
}
