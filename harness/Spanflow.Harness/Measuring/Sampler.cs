using System.Diagnostics;
using System.Runtime;

namespace Spanflow.Harness.Measuring;

/// <summary>Repeats a run until the JIT compiler has settled, and then for as long as its budget allows.</summary>
/// <param name="Budget">How long to keep measuring.</param>
/// <param name="MaxWarmUp">The longest wait for the compiler.</param>
internal sealed record Sampler(TimeSpan Budget, TimeSpan MaxWarmUp)
{
    // A method reaches the top tier after 30 calls, 30 more with instrumentation, and a pause of 100 ms before each.
    private const int CallsToTopTier = 70;
    private static readonly TimeSpan CompilerPause = TimeSpan.FromMilliseconds(150);

    // Five runs are wanted, but not at more than this many budgets.
    private const int WantedRuns = 5;
    private const int MaxBudgets = 5;
    private const int MaxRuns = 2000;

    public static TimeSpan Clock(Action run)
    {
        long start = Stopwatch.GetTimestamp();
        run();
        return Stopwatch.GetElapsedTime(start);
    }

    /// <summary>
    /// Brings code to the top tier on a small input. A large one is not run often enough to promote the methods that
    /// it calls only once.
    /// </summary>
    public void Prime(Action run)
    {
        var clock = Stopwatch.StartNew();
        for (int calls = 0; calls < CallsToTopTier && clock.Elapsed < MaxWarmUp;)
        {
            long compiled = JitInfo.GetCompiledMethodCount();
            run();
            calls = JitInfo.GetCompiledMethodCount() == compiled ? calls + 1 : 0;
        }

        WarmUp(run);
    }

    public Spread Time(Action run) => Time(() => Clock(run));

    /// <param name="run">Returns the time to charge, which may leave out its own preparation.</param>
    public Spread Time(Func<TimeSpan> run) => Spread.Of(Sample(run).Select(time => time.TotalMilliseconds));

    /// <summary>The outcomes of the runs after the warm-up. A run too slow to repeat stands for itself.</summary>
    public List<T> Sample<T>(Func<T> run)
    {
        // What an earlier solver left behind must not be collected on this one's time.
        GC.Collect();
        var clock = Stopwatch.StartNew();
        T first = run();
        if (clock.Elapsed > MaxBudgets * Budget)
            return [first];
        if (clock.Elapsed < Budget)
            WarmUp(() => run());

        List<T> outcomes = [];
        clock.Restart();
        do
            outcomes.Add(run());
        while (outcomes.Count < MaxRuns && clock.Elapsed < (outcomes.Count < WantedRuns ? MaxBudgets : 1) * Budget);
        return outcomes;
    }

    private void WarmUp(Action run)
    {
        var (clock, quiet) = (Stopwatch.StartNew(), Stopwatch.StartNew());
        while (quiet.Elapsed < CompilerPause && clock.Elapsed < MaxWarmUp)
        {
            long compiled = JitInfo.GetCompiledMethodCount();
            run();
            if (JitInfo.GetCompiledMethodCount() != compiled)
                quiet.Restart();
        }
    }
}
