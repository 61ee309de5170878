using Spanflow.Certification;
using Spanflow.Harness.Synthetic;

namespace Spanflow.Harness.Measuring;

/// <summary>Times Spanflow from the parsed case to the result, and certifies the answer off the clock.</summary>
internal sealed class Ours(Plan plan)
{
    public const string Name = "Spanflow";

    private readonly HashSet<DispatchOptions> primed = [];
    private readonly HashSet<DispatchOptions> primedWarm = [];

    /// <exception cref="NoAnswerException">The solve did not end at an optimum.</exception>
    public static DispatchResult Optimum(DispatchResult result) => result.Status switch
    {
        DispatchStatus.Optimal => result,
        DispatchStatus.Limit => throw new NoAnswerException(NoAnswerException.TimeOut, $"after {result.Steps} steps"),
        DispatchStatus.Infeasible => throw new NoAnswerException(NoAnswerException.Infeasible, "no dispatch exists"),
        _ => throw new NoAnswerException(NoAnswerException.Failed, string.Join(' ', result.Warnings)),
    };

    /// <exception cref="NoAnswerException">The certificate does not hold.</exception>
    public static Certificate Certify(Case grid, DispatchResult result, Certifier? certifier = null)
    {
        certifier ??= new Certifier(result.Options with { Threads = null });
        Certificate certificate = certifier.Check(grid, Optimum(result));
        return certificate.Holds
            ? certificate
            : throw new NoAnswerException(NoAnswerException.Inaccurate, certificate.Failures[0]);
    }

    /// <summary>A warm solve at new loads, not yet certified.</summary>
    public static DispatchResult Resolve(OnlineDispatcher dispatcher, double[] loadsMw)
    {
        dispatcher.SetLoads(loadsMw);
        return Optimum(dispatcher.SolveUncertified());
    }

    /// <summary>A cold solve, not yet certified.</summary>
    public DispatchResult Solve(Case grid, DispatchOptions options) => Optimum(Open(grid, options).SolveUncertified());

    public OnlineDispatcher Open(Case grid, DispatchOptions options) =>
        new(grid, options with { TimeLimit = plan.SolveLimit });

    /// <summary>The row of a cold solve: its time, objective, residual, steps and binding limits.</summary>
    public Row Measure(BenchCase input, Mode mode) => input.NewRow(mode, Name).Try(row =>
    {
        Prime(mode.Options);
        DispatchResult result = null!;
        Spread spread = plan.Sampler.Time(() => { result = Solve(input.Grid, mode.Options); });
        return row.With(spread)
            .With("residual_mw", Residual.Of(Certify(input.Grid, result)))
            .With("objective", result.Objective)
            .With("is_local", result.IsLocalOptimum ? 1 : 0)
            .With("steps", result.Steps)
            .With("binding", result.BindingLimits.Count);
    });

    /// <summary>
    /// The same row with each phase's median time, count and allocation, from further, profiled solves.
    /// </summary>
    public Row Profile(BenchCase input, Mode mode) => Measure(input, mode).Try(row =>
    {
        if (!row.IsOk)
            return row;
        DispatchOptions profiled = mode.Options with { Profile = true };
        Prime(profiled);
        var samples = plan.Sampler.Sample(() => Solve(input.Grid, profiled).Phases);
        return samples.SelectMany(phases => phases).GroupBy(phase => phase.Name).Aggregate(row, (sum, runs) => sum
            .With($"{runs.Key}_ms", Spread.Of(runs.Select(run => run.Time?.TotalMilliseconds ?? 0)).MedianMs)
            .With($"{runs.Key}_count", runs.Last().Count)
            .With($"{runs.Key}_bytes", runs.Last().AllocatedBytes));
    });

    public void PrimeWarm(DispatchOptions options)
    {
        if (!primedWarm.Add(options))
            return;
        OnlineDispatcher dispatcher = Open(Plan.Primer.Grid, options);
        var random = new PortableRandom(seed: 1);
        plan.Sampler.Prime(() => Resolve(dispatcher, Loads.Of(Plan.Primer.Grid, random.Between(0.9, 1))));
    }

    public void Prime(DispatchOptions options)
    {
        if (primed.Add(options))
            plan.Sampler.Prime(() => Open(Plan.Primer.Grid, options).SolveUncertified());
    }
}
