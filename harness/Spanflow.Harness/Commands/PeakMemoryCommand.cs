using System.CommandLine;
using System.Diagnostics;
using System.Text.Json;

namespace Spanflow.Harness.Commands;

/// <summary>
/// Reads, solves and certifies one case in a process of its own, whose peak memory is then the solve's.
/// </summary>
internal static class PeakMemoryCommand
{
    public const string Name = "peak-memory";

    public static Command Create()
    {
        var file = new Argument<string>("case");
        var mode = new Argument<string>("mode");
        var command = new Command(Name) { file, mode };
        command.Hidden = true;
        command.SetAction(line => Solve(line.GetRequiredValue(file), Mode.Named(line.GetRequiredValue(mode))));
        return command;
    }

    private static int Solve(string file, Mode mode)
    {
        var clock = Stopwatch.StartNew();
        DispatchResult result = Dispatcher.Solve(MatpowerFile.Read(file), mode.Options with { Threads = null });
        if (result is not { Status: DispatchStatus.Optimal, Certificate.Holds: true })
        {
            Console.Error.WriteLine($"{result.Status} {string.Join(' ', result.Warnings)}");
            return 1;
        }

        using var self = Process.GetCurrentProcess();
        Console.WriteLine(JsonSerializer.Serialize(new Dictionary<string, double?>
        {
            ["peak_mb"] = self.PeakWorkingSet64 > 0 ? self.PeakWorkingSet64 / 1e6 : null,
            ["median_ms"] = result.SolveTime.TotalMilliseconds,
            ["whole_ms"] = clock.Elapsed.TotalMilliseconds,
            ["runs"] = 1,
            ["threads"] = Environment.ProcessorCount,
            ["objective"] = result.Objective,
            ["residual_mw"] = Residual.Of(result.Certificate),
            ["binding"] = result.BindingLimits.Count,
        }));
        return 0;
    }
}
