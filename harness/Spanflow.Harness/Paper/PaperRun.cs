using Spanflow.Harness.Measuring;
using Spanflow.Harness.Synthetic;

namespace Spanflow.Harness.Paper;

/// <summary>The solves of the 30-bus system that stand beside the paper's tables.</summary>
internal static class PaperRun
{
    public static readonly Mode Default = Mode.Loss with { Name = "default" };
    public static readonly Mode Series = new("series", Default.Options with { BranchModel = BranchModel.Series });
    public static readonly Mode Secure = Mode.N1Loss with { Name = "n-1" };
    public static readonly Mode Eased = new("n-1 eased", Secure.Options with { EmergencyScale = 1.08 });
    public static readonly Mode WithKvl = new("n-1 eased without 36", Eased.Options with { SkippedOutages = [36] });
    public static readonly Mode WithoutKvl = new($"{WithKvl} or KVL", WithKvl.Options with { EnforceKvl = false });

    public static IReadOnlyList<Mode> All { get; } = [Default, Series, Secure, Eased, WithKvl, WithoutKvl];

    public static BenchCase Input { get; } = new("ieee30", () => Ieee30.Case);

    /// <summary>The name of the figure that holds the output of the unit at a bus.</summary>
    public static string Output(long bus) => $"bus_{bus}_mw";

    /// <summary>A certified, timed solve with its dispatch. The row's detail names the machine.</summary>
    public static Row Measure(Ours ours, Mode mode) => ours.Measure(Input, mode).Try(row =>
    {
        DispatchResult result = ours.Solve(Input.Grid, mode.Options);
        foreach (var (unit, dispatch) in Input.Grid.Generators.Zip(result.Generators))
            row = row.With(Output(unit.Bus), dispatch.OutputMw);
        string machine = BenchmarkDotNet.Detectors.CpuDetector.Cpu?.ProcessorName ?? "an unknown processor";
        return (row.IsOk ? row with { Detail = machine } : row)
            .With("generation_mw", result.Generators.Sum(unit => unit.OutputMw))
            .With("loss_mw", result.LossMw)
            .With("cost", result.GenerationCost)
            .With("overload_mw", result.OverloadMw);
    });
}
