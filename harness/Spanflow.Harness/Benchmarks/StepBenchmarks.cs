using BenchmarkDotNet.Attributes;
using Spanflow.Harness.Measuring;
using Spanflow.Network;
using Spanflow.Optimization;

namespace Spanflow.Harness.Benchmarks;

/// <summary>
/// One reduced-gradient step with losses: pricing, the reduced Newton step, and the search along it. The offers swing
/// between two sets of prices, so that each step starts near one optimum and has another to reach.
/// </summary>
[MemoryDiagnoser]
public class StepBenchmarks : LargeCaseBenchmarks
{
    private const double PriceSwing = 0.01;

    /// <summary>The share of the reduced gradient that the Newton step may leave.</summary>
    private const double Forcing = 0.01;

    private Basis basis = null!;
    private Pricing pricing = null!;
    private ReducedNewton newton = null!;
    private StepLength stepLength = null!;
    private double[] swing = [];
    private int sign = 1;

    [GlobalSetup]
    public void Prepare()
    {
        var dispatcher = new OnlineDispatcher(
            Load(),
            Mode.Loss.Options,
            problem => basis = new KvlBasis(problem, LosslessNetwork.Factor(problem.Network, problem.Clock)));
        Ours.Optimum(dispatcher.SolveUncertified());
        (pricing, Metric metric) = (new Pricing(basis), new Metric(basis));
        (newton, stepLength) = (basis.NewtonStep(pricing), new StepLength(basis, new(basis, pricing), metric));
        metric.Renew();
        metric.Narrow();
        var random = new Random(1);
        swing = Array.ConvertAll(
            basis.Variables.Slope.Span.ToArray(), slope => slope * PriceSwing * (random.NextDouble() - 0.5));
    }

    [Benchmark]
    public void Step()
    {
        Sparse.Vectors.AddScaled(basis.Variables.Slope, sign = -sign, swing);
        stepLength.ResetRadius();
        newton.Find(Forcing * pricing.Violation(pricing.Reprice(), freeOnly: false), stepLength.Radius);
        if (stepLength.Take(newton) != Outcome.Solved)
            throw new InvalidOperationException("The step found no cheaper point.");
    }
}
