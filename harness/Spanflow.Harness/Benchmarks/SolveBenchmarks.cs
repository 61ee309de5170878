using BenchmarkDotNet.Attributes;
using Spanflow.Harness.Measuring;

namespace Spanflow.Harness.Benchmarks;

/// <summary>Whole solves, from the parsed case to the result, on one thread.</summary>
[MemoryDiagnoser]
public class SolveBenchmarks : LargeCaseBenchmarks
{
    private Case grid = null!;
    private DispatchOptions options = null!;

    [Params("dc", "loss", "nokvl-loss", "n1")]
    public string Mode { get; set; } = "";

    [GlobalSetup]
    public void Prepare() => (grid, options) = (Load(), Harness.Mode.Named(Mode).Options);

    [Benchmark]
    public DispatchResult Solve() => Ours.Optimum(new OnlineDispatcher(grid, options).SolveUncertified());
}
