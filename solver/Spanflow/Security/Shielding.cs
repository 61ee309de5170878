using Spanflow.Network;
using Spanflow.Sparse;

namespace Spanflow.Security;

/// <summary>
/// Tells when an outage elsewhere cannot matter to any branch of a region. The drop across such a branch is Σ g_b u_b
/// over the region's border, and the g_b sum to zero, so it is at most ½ Σ |g_b| times the spread of the u_b. Where
/// the region touches the ground they do not, and the ground counts as one more slot of the border, with u = 0.
/// </summary>
internal sealed class Shielding
{
    /// <summary>A sum of the g_b below this is rounding.</summary>
    private const double ZeroSum = 1e-13;

    private readonly OutageSet set;
    private readonly Regions regions;
    private readonly int[] exposureStart;
    private readonly double[] exposure;
    private readonly bool[] grounded;
    private readonly double[] harmlessSpread;

    public Shielding(NodalFactor factor, OutageSet set)
    {
        (this.set, regions) = (set, set.Regions);
        exposureStart = new int[regions.Count + 1];
        for (int region = 1; region < regions.Count; region++)
            exposureStart[region + 1] = exposureStart[region] + End(region) - set.MonitoredStart[region];
        exposure = new double[exposureStart[^1]];
        (grounded, harmlessSpread) = (new bool[regions.Count], new double[regions.Count]);

        // Pivoted factors solve for every slot anyway, so no region is ever asked about.
        var solver = new LaneSolver(factor.Factors, []);
        var sums = new double[set.Monitored.Length];
        for (int region = 1; factor.Factors.Pivoted is null && region < regions.Count; region++)
            Measure(region, solver, sums);
    }

    /// <summary>Takes the drop across each monitored branch up to which an outage is of no interest.</summary>
    public void Tolerate(ReadOnlySpan<double> drop)
    {
        for (int region = 1; region < regions.Count; region++)
        {
            ReadOnlySpan<double> exposed = Exposure(region);
            ReadOnlySpan<double> allowed = drop.Slice(set.MonitoredStart[region], exposed.Length);
            double worst = 0;
            for (int at = 0; at < exposed.Length; at++)
                worst = Arithmetic.Max(worst, exposed[at] / allowed[at]);
            harmlessSpread[region] = 1 / worst;
        }
    }

    /// <summary>Whether these potentials, scaled, are too even along the region's border to matter inside it.</summary>
    public bool Shields(int region, ReadOnlySpan<Lanes> potential, Lanes amplitude)
    {
        ReadOnlySpan<int> border = regions.Border(region);
        Lanes least = grounded[region] || border.IsEmpty ? default : potential[border[0]], most = least;
        foreach (int slot in border)
        {
            least = Lanes.Min(least, potential[slot]);
            most = Lanes.Max(most, potential[slot]);
        }

        return !((most - least) * amplitude).AnyMagnitudeAbove(harmlessSpread[region]);
    }

    private int End(int region) => set.MonitoredStart[regions.End[region]];

    /// <summary>½ Σ |g_b| for each monitored branch inside the region.</summary>
    private Span<double> Exposure(int region) => exposure.AsSpan(exposureStart[region]..exposureStart[region + 1]);

    /// <summary>Finds the g_b by raising each slot of the border in turn, a lane each.</summary>
    private void Measure(int region, LaneSolver solver, Span<double> sums)
    {
        ReadOnlySpan<int> border = regions.Border(region);
        ReadOnlySpan<int> ends = set.MonitoredEnds.AsSpan(2 * set.MonitoredStart[region]);
        Span<Lanes> potential = solver.Solution;
        Span<double> sizes = Exposure(region);
        sums[..sizes.Length].Clear();
        for (int first = 0; first < border.Length || first == 0; first += Lanes.Count)
        {
            foreach (int slot in border)
                potential[slot] = default;
            for (int at = first; at < Math.Min(first + Lanes.Count, border.Length); at++)
                Lanes.At(ref potential[border[at]], at - first) = 1;
            solver.Extend(regions.Slots(region, regions.End[region]), transposed: false);
            for (int at = 0; at < sizes.Length; at++)
            {
                Lanes shares = potential[ends[2 * at]] - potential[ends[2 * at + 1]];
                sums[at] += shares.Sum();
                sizes[at] += Lanes.Max(shares, default(Lanes) - shares).Sum();
            }
        }

        for (int at = 0; at < sizes.Length; at++)
        {
            grounded[region] |= Math.Abs(sums[at]) > ZeroSum;
            sizes[at] = (sizes[at] + Math.Abs(sums[at])) / 2;
        }
    }
}
