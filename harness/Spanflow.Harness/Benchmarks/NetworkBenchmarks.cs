using BenchmarkDotNet.Attributes;
using Spanflow.Network;
using Spanflow.Timing;

namespace Spanflow.Harness.Benchmarks;

/// <summary>Factoring the network, and one solve with its factors.</summary>
[MemoryDiagnoser]
public class NetworkBenchmarks : LargeCaseBenchmarks
{
    private readonly SolveClock clock = new(Mode.Dc.Options);
    private PowerNetwork network = null!;
    private NodalFactor factor = null!;
    private double[] injections = [], work = [], flow = [];

    [GlobalSetup]
    public void Prepare()
    {
        network = new PowerNetwork(Load(), Mode.Dc.Options);
        factor = LosslessNetwork.Factor(network, clock);
        var random = new Random(1);
        injections = Array.ConvertAll(factor.Layout.Slot, _ => random.NextDouble() - 0.5);
        (work, flow) = (new double[injections.Length], new double[factor.Layout.ArcCount]);
    }

    /// <summary>Ordering, pattern and values: once for each topology.</summary>
    [Benchmark]
    public object OrderAndFactor() => LosslessNetwork.Factor(network, clock);

    /// <summary>The values alone: once for each expansion of the losses.</summary>
    [Benchmark]
    public bool Refactor() => factor.TryFactor([]);

    /// <summary>From an injection at every bus to the flow on every branch.</summary>
    [Benchmark]
    public void Solve()
    {
        injections.CopyTo(work, 0);
        factor.AddFlows(work, flow);
    }
}
