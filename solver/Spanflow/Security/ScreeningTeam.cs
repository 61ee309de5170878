using Spanflow.Network;
using Spanflow.Sparse;
using Spanflow.Timing;

namespace Spanflow.Security;

/// <summary>Deals blocks of outages or branches to the threads. Who gets which changes nothing.</summary>
internal sealed class ScreeningTeam
{
    /// <summary>A thread is worth waking for solves of this many slots in all.</summary>
    private const long SlotsPerThread = 50_000;

    private readonly NodalFactor factor;
    private readonly OutageSet set;
    private readonly OutageState state;
    private readonly Swings bounds;
    private readonly SolveClock clock;
    private readonly Shielding shielding;
    private readonly double[] harmlessDrop;
    private readonly ScreeningLanes?[] members;
    private readonly Action<int> work;
    private (int[] Items, int Count, bool AreOutages) job = ([], 0, false);
    private Ranking[] rising = [];
    private Ranking[] falling = [];
    private int nextBlock;

    public ScreeningTeam(
        NodalFactor factor, OutageSet set, OutageState state, Swings bounds, int threads, SolveClock clock)
    {
        (this.factor, this.set, this.state, this.bounds, this.clock) = (factor, set, state, bounds, clock);
        (shielding, harmlessDrop) = (new Shielding(factor, set), new double[set.Monitored.Length]);
        (members, work) = (new ScreeningLanes?[threads], Work);
    }

    /// <summary>For each branch last screened, in that order, the outages that raise its flow most.</summary>
    public ReadOnlySpan<Ranking> Rising => rising;

    /// <summary>Likewise, the outages that lower it most.</summary>
    public ReadOnlySpan<Ranking> Falling => falling;

    public void ScreenOutages(int[] outages, int count)
    {
        if (count == 0)
            return;
        for (int at = 0; at < harmlessDrop.Length; at++)
            harmlessDrop[at] = bounds.HarmlessDrop(at, factor.Layout.Admittance[set.Monitored[at]]);
        shielding.Tolerate(harmlessDrop);
        int threads = Run((outages, count, true));
        for (int member = 0; member < threads; member++)
            bounds.Include(members[member]!.Swings);
    }

    public void ScreenBranches(int[] monitored, int count)
    {
        Arrays.Reserve(ref rising, count);
        Arrays.Reserve(ref falling, count);
        Run((monitored, count, false));
    }

    private int Run((int[] Items, int Count, bool AreOutages) next)
    {
        if (next.Count == 0)
            return 0;
        (job, nextBlock) = (next, 0);
        long slots = (long)(job.Count / Lanes.Count) * set.MeshedSlots.Length;
        int threads = (int)Math.Clamp(slots / SlotsPerThread, 1, members.Length);
        if (threads == 1)
            Work(0);
        else
            Parallel.For(0, threads, work);
        clock.ThrowIfOver();
        return threads;
    }

    private int TakeBlock() => (Interlocked.Increment(ref nextBlock) - 1) * Lanes.Count;

    private void Work(int member)
    {
        ScreeningLanes lanes = members[member] ??= new ScreeningLanes(factor, set, state, shielding);
        if (job.AreOutages)
            lanes.StartFrom(bounds, harmlessDrop);
        for (int first = TakeBlock(); first < job.Count && !clock.IsOver; first = TakeBlock())
        {
            ReadOnlySpan<int> block = job.Items.AsSpan(first, Math.Min(Lanes.Count, job.Count - first));
            if (job.AreOutages)
                lanes.ScreenOutages(block);
            else
                lanes.ScreenBranches(block, rising.AsSpan(first), falling.AsSpan(first));
        }
    }
}
