using System.Runtime.CompilerServices;

namespace Spanflow.Certification;

/// <summary>
/// For each branch, its few largest LODFs and a bound on all the others. Each outage <c>k</c> has a fixed size
/// <c>w</c>, and every factor left out has <c>|LODF| w ≤ tail</c>. So at any flows, no outage left out moves more
/// than <c>tail · max(|f|/w)</c> onto the branch.
/// </summary>
internal sealed class LargeFactors
{
    private const int KeptPerBranch = 16;

    private readonly OutageSet set;
    private readonly double[] sizeMw, tailMw, factors;
    private readonly int[] outages, counts;
    private readonly Probe[] probes;

    public LargeFactors(OutageSet set, double[] flowMw)
    {
        this.set = set;
        int count = flowMw.Length;
        (sizeMw, tailMw, counts) = (new double[count], new double[count], new int[count]);
        (outages, factors) = (new int[count * KeptPerBranch], new double[count * KeptPerBranch]);
        Array.Fill(tailMw, double.NaN);

        // The mean flow is added so that a change on a nearly idle branch does not spoil the bound.
        double meanMw = Tolerances.PowerMw;
        foreach (int outage in set.Outages)
            meanMw += Math.Abs(flowMw[outage]) / set.Outages.Length;
        foreach (int outage in set.Outages)
            sizeMw[outage] = Math.Abs(flowMw[outage]) + meanMw;
        probes = set.Probes(sizeMw);
    }

    /// <summary>The largest ratio of an outage's flow to its size.</summary>
    public double Growth(double[] flowMw)
    {
        double growth = 0;
        foreach (int outage in set.Outages)
            growth = Math.Max(growth, Math.Abs(flowMw[outage]) / sizeMw[outage]);
        return growth;
    }

    /// <summary>The bound on the factors left out; NaN until the branch has been solved for.</summary>
    public double TailMw(int branch) => tailMw[branch];

    public ReadOnlySpan<int> Outages(int branch) => outages.AsSpan(branch * KeptPerBranch, counts[branch]);

    public ReadOnlySpan<double> Factors(int branch) => factors.AsSpan(branch * KeptPerBranch, counts[branch]);

    /// <summary>
    /// Renews the branches just solved for. <paramref name="tails"/> gives each lane's least useful tail.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Gather(LaneSolver solver, ReadOnlySpan<int> branches, Span<double> tails)
    {
        foreach (int branch in branches)
            counts[branch] = 0;
        Span<double> zeros = stackalloc double[Lanes.Count];
        for (int index = 0; (index = solver.Skim(probes, index, zeros, tails)) < probes.Length; index++)
        {
            (int plus, int minus, double gain) = probes[index];
            int outage = set.Outages[index];
            for (int lane = 0; lane < branches.Length; lane++)
            {
                if (Math.Abs(gain * solver.Difference(lane, plus, minus)) > tails[lane] && outage != branches[lane])
                    Keep(branches[lane], outage, set.Lodf(solver, lane, outage), ref tails[lane]);
            }
        }

        for (int lane = 0; lane < branches.Length; lane++)
            tailMw[branches[lane]] = tails[lane];
    }

    /// <summary>Inserts a factor in order of falling effect. Whatever drops off the end raises the tail.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Keep(int branch, int outage, double factor, ref double tail)
    {
        int first = branch * KeptPerBranch, at = first + counts[branch];
        double effectMw = Math.Abs(factor) * sizeMw[outage];
        if (counts[branch] < KeptPerBranch)
        {
            counts[branch]++;
        }
        else
        {
            double lastMw = EffectMw(--at);
            tail = Math.Max(tail, Math.Min(lastMw, effectMw));
            if (effectMw <= lastMw)
                return;
        }

        for (; at > first && EffectMw(at - 1) < effectMw; at--)
            (outages[at], factors[at]) = (outages[at - 1], factors[at - 1]);
        (outages[at], factors[at]) = (outage, factor);
    }

    private double EffectMw(int entry) => Math.Abs(factors[entry]) * sizeMw[outages[entry]];
}
