using System.CommandLine;
using Spanflow.Cli.Output;

namespace Spanflow.Cli.Commands;

/// <summary><c>spanflow solve</c>.</summary>
internal static class SolveCommand
{
    public static Command Create(Terminal terminal, CancellationToken interrupt)
    {
        var command = new Command("solve", "Solve one case.");
        var caseFile = new CaseArgument(command);
        var model = new ModelOptions(command);
        command.SetAction(parsed =>
        {
            DispatchOptions options = model.Bind(parsed);
            DispatchResult result = Dispatcher.Solve(caseFile.Read(parsed, terminal), options, null, interrupt);
            terminal.Out.WriteLine(Words.Status[result.Status]);
            return ExitCode.Of(result.Status);
        });
        return command;
    }
}
