using System.CommandLine;
using Spanflow;
using Spanflow.Harness;
using Spanflow.Harness.Commands;

var root = new RootCommand("Spanflow's benchmark harness.")
{
    RunCommand.Create(),
    ReportCommand.Create(),
    DiffCommand.Create(),
    CompareCommand.Create(),
    PaperCommand.Create(),
    GenerateCommand.Create(),
    KernelsCommand.Create(),
    PeakMemoryCommand.Create(),
};

try
{
    return root.Parse(args).Invoke(new InvocationConfiguration
    {
        EnableDefaultExceptionHandler = false,
        ProcessTerminationTimeout = null,
    });
}
catch (Exception error)
    when (error is UsageException or InvalidCaseException or IOException or UnauthorizedAccessException)
{
    Console.Error.WriteLine(error.Message);
    return 1;
}
