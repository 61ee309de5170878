using Spanflow.Network;
using Spanflow.Sparse;

namespace Spanflow.Security;

/// <summary>
/// Keeps the <see cref="Security.Swings"/> of use as the flows drift, and says what must be solved for to that end.
/// They hold for each outage's flow when it was last solved for. If none has since drifted by more than d times its
/// scale, no swing has grown by more than d times its reach.
/// </summary>
/// <param name="set">The outages and branches.</param>
/// <param name="state">Follows the outages' flows.</param>
/// <param name="emergency">The limit of each branch.</param>
/// <param name="known">The limit again, or the loading after a watched outage where that is more.</param>
internal sealed class CarriedBounds(OutageSet set, OutageState state, double[] emergency, double[] known)
{
    /// <summary>Bounds start at these shares of a branch's room and limit: smaller swings do not matter.</summary>
    private const double RoomShare = 0.3, LimitShare = 0.05;

    /// <summary>Drifts are counted by their powers of two, from 2^-35 up to the last level, from 8 on.</summary>
    private const int Levels = 40, LeastExponent = -35;

    /// <summary>A branch costs as much as this many outages, since no region can be passed over for it.</summary>
    private const int BranchCost = 3;

    /// <summary>A complete pass is taken if it costs under this many partial ones: later ones gain.</summary>
    private const int PartialPasses = 2;

    private double drift;

    public Swings Swings { get; } = new(set.Monitored.Length);

    /// <summary>Starts afresh, and lists all outages to be solved for.</summary>
    public int Start(ReadOnlySpan<double> flow, Span<int> outages)
    {
        drift = 0;
        double typical = Tolerances.NegligibleMw;
        foreach (int branch in set.Outages)
            typical += Math.Abs(flow[branch]) / set.Outages.Length;
        for (int outage = 0; outage < set.Outages.Length; outage++)
        {
            (outages[outage], state.Flow[outage]) = (outage, flow[set.Outages[outage]]);
            state.Scale[outage] = Math.Abs(state.Flow[outage]) + typical;
        }

        for (int at = 0; at < set.Monitored.Length; at++)
        {
            (double carried, double limit) = (flow[set.Monitored[at]], emergency[set.Monitored[at]]);
            Swings.Rise[at] = Arithmetic.Max(RoomShare * (limit - carried), LimitShare * limit);
            Swings.Fall[at] = Arithmetic.Max(RoomShare * (limit + carried), LimitShare * limit);
            Swings.Reach[at] = Arithmetic.Min(Swings.Rise[at], Swings.Fall[at]);
        }

        return set.Outages.Length;
    }

    /// <summary>Allows for most outages' drift, and lists the others to be solved for.</summary>
    public int Carry(ReadOnlySpan<double> flow, Span<int> outages)
    {
        if (ChooseDrift(flow) is not double chosen)
            return Start(flow, outages);
        drift = chosen;
        int count = 0;
        for (int outage = 0; outage < set.Outages.Length; outage++)
        {
            if (Drift(outage, flow) > drift)
                (outages[count++], state.Flow[outage]) = (outage, flow[set.Outages[outage]]);
        }

        // One bound near zero would keep its whole region from being shielded.
        for (int at = 0; at < set.Monitored.Length; at++)
        {
            double least = LimitShare * emergency[set.Monitored[at]];
            Swings.Rise[at] = Arithmetic.Max(Swings.Rise[at], least);
            Swings.Fall[at] = Arithmetic.Max(Swings.Fall[at], least);
        }

        return count;
    }

    /// <summary>Lists the monitored branches that the bounds do not clear.</summary>
    public int FindSuspects(ReadOnlySpan<double> flow, Span<int> suspects)
    {
        int count = 0;
        for (int at = 0; at < set.Monitored.Length; at++)
        {
            if (Room(at, flow) < drift * Swings.Reach[at])
                suspects[count++] = at;
        }

        return count;
    }

    /// <summary>Takes a branch's swings at the present flows, which lie a drift from the remembered ones.</summary>
    public void Tighten(int at, double rise, double fall)
    {
        Swings.Rise[at] = rise + drift * Swings.Reach[at];
        Swings.Fall[at] = fall + drift * Swings.Reach[at];
    }

    /// <summary>The level of the first power of two above a share.</summary>
    private static int Level(double share) =>
        share > 0 ? (int)Math.Clamp(Math.ILogB(share) + 1L - LeastExponent, 0, Levels - 1) : 0;

    /// <summary>
    /// The drift for the bounds to absorb. More leaves fewer outages to solve for, and more branches. This takes the
    /// power of two that costs least; null if a complete pass is the better buy.
    /// </summary>
    private double? ChooseDrift(ReadOnlySpan<double> flow)
    {
        Span<int> outages = stackalloc int[Levels], branches = stackalloc int[Levels];
        double largest = 0;
        for (int outage = 0; outage < set.Outages.Length; outage++)
        {
            double moved = Drift(outage, flow);
            largest = Arithmetic.Max(largest, moved);
            outages[Level(moved)]++;
        }

        for (int at = 0; at < set.Monitored.Length; at++)
            branches[Level(Room(at, flow) / Swings.Reach[at])]++;

        double? best = null;
        int least = set.Outages.Length / PartialPasses, cost = set.Outages.Length;
        for (int level = 0; level < Levels - 1; level++)
        {
            // The branches of level 0 have no room, and are suspects whatever is chosen.
            cost += (level > 0 ? BranchCost * branches[level] : 0) - outages[level];
            if (cost < least)
                (best, least) = (Math.ScaleB(1, level + LeastExponent), cost);
        }

        return best > largest ? largest : best;
    }

    private double Drift(int outage, ReadOnlySpan<double> flow) =>
        Math.Abs(flow[set.Outages[outage]] - state.Flow[outage]) / state.Scale[outage];

    /// <summary>How far the bounds keep a branch below what is known of it.</summary>
    private double Room(int at, ReadOnlySpan<double> flow)
    {
        int branch = set.Monitored[at];
        double worst = Arithmetic.Max(flow[branch] + Swings.Rise[at], Swings.Fall[at] - flow[branch]);
        return known[branch] - Tolerances.NegligibleMw - worst;
    }
}
