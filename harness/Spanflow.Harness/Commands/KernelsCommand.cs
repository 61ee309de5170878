using System.CommandLine;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using Spanflow.Harness.Sections;

namespace Spanflow.Harness.Commands;

internal static class KernelsCommand
{
    public static Command Create()
    {
        var arguments = new Argument<string[]>("arguments")
        {
            Description = "BenchmarkDotNet's own, such as --list flat or --filter '*Reading*'.",
        };
        var command = new Command("kernels", "Run the BenchmarkDotNet classes at full length.") { arguments };
        command.SetAction(line =>
        {
            var summaries =
                BenchmarkSwitcher.FromAssembly(typeof(KernelSection).Assembly).Run(line.GetValue(arguments));
            return summaries.Any(HasFailed) ? 1 : 0;
        });
        return command;
    }

    private static bool HasFailed(Summary summary) =>
        summary.HasCriticalValidationErrors || summary.Reports.Any(report => !report.Success);
}
