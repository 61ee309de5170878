using System.CommandLine;
using Spanflow.Cli.Batch;
using Spanflow.Cli.Commands;
using Spanflow.Cli.Output;

namespace Spanflow.Cli;

internal static class Program
{
    /// <summary>Runs one command line and returns its exit code. Errors end as plain lines on standard error.</summary>
    public static int Run(string[] args, Terminal terminal, CancellationToken interrupt)
    {
        var root = new Command("spanflow", "Finds the cheapest secure dispatch of a power network, and certifies it.")
        {
            SolveCommand.Create(terminal, interrupt),
            BatchCommand.Create(terminal, interrupt),
            MergeCommand.Create(terminal, interrupt),
            VerifyCommand.Create(terminal, interrupt),
            ExampleCommand.Create(terminal),
        };
        return CommandRunner.Run(root, args, terminal);
    }

    private static int Main(string[] args)
    {
        using var interrupt = new Interrupt();
        return Run(args, Terminal.Open(), interrupt.Token);
    }
}
