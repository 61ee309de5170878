using Spanflow.Network;
using Spanflow.Optimization;
using Spanflow.Sparse;
using Spanflow.Timing;

namespace Spanflow.Security;

/// <summary>
/// Proves that no outage overloads a branch beyond what is known, or finds the ones that do. The first pass solves for
/// every outage. Later passes carry its bounds along as the flows drift, and solve only for the outages that drifted
/// most and the branches whose bounds then no longer suffice.
/// </summary>
internal sealed class OutageScreen : IOutageScreen
{
    /// <summary>Bounds start at these shares of a branch's room and limit: smaller swings are not worth telling apart.</summary>
    private const double RoomShare = 0.3, LimitShare = 0.05;

    /// <summary>A pair is watched from this share of its limit on, since it may well bind after the next move.</summary>
    private const double WatchedShare = 0.8;

    private const int DriftLevels = 40;

    private readonly NodalFactor lossless;
    private readonly PowerNetwork network;
    private readonly SolveClock clock;
    private readonly double[] emergency;
    private readonly OutageState state;
    private readonly Swings bounds;
    private readonly ScreeningTeam team;
    private readonly TieOutages? ties;
    private readonly double[] known;
    private readonly int[] chosen;
    private bool hasBounds;

    public OutageScreen(NodalFactor lossless, BranchLimits limits, DispatchOptions options, SolveClock clock)
    {
        (this.lossless, network, this.clock, emergency) = (lossless, lossless.Layout.Network, clock, limits.Emergency);
        Set = new OutageSet(lossless.Layout, limits, options);
        (state, bounds) = (new OutageState(Set.Outages.Length), new Swings(Set.Monitored.Length));
        int threads = Math.Min(options.Threads ?? int.MaxValue, Environment.ProcessorCount);
        team = new ScreeningTeam(lossless, Set, state, bounds, threads, clock);
        ties = Set.SplittingTies.Length > 0 ? new TieOutages(lossless, Set) : null;
        (known, chosen) = (new double[network.BranchCount], new int[Math.Max(Set.Outages.Length, Set.Monitored.Length)]);
    }

    public OutageSet Set { get; }

    /// <summary>One factor by a solve of its own; null unless the outage is an ordinary enforced one.</summary>
    public double? Lodf(int branch, int outage)
    {
        if (Array.IndexOf(Set.Outages, outage) < 0)
            return null;
        NodalLayout layout = lossless.Layout;
        (double[] transfer, double[] flow) = (new double[layout.Slot.Length], new double[layout.ArcCount]);
        transfer[layout.From[outage]]++;
        transfer[layout.To[outage]]--;
        lossless.AddFlows(transfer, flow);
        return Math.Abs(1 - flow[outage]) * Tolerances.ResonantOutageGain > 1 ? flow[branch] / (1 - flow[outage]) : null;
    }

    /// <summary>Drops the bounds, so that the next pass is a complete one.</summary>
    public void Forget() => hasBounds = false;

    public bool Screen(ReadOnlySpan<double> flow, Watchlist watchlist)
    {
        using var phase = clock.Measure(Phase.Screening);
        clock.Report("screening");
        emergency.CopyTo(known, 0);
        foreach (FlowLimit pair in watchlist.Pairs)
            known[pair.Branch] = Math.Max(known[pair.Branch], pair.Direction * pair.Flow(flow));

        double drift = hasBounds ? ChooseDrift(flow) : double.NaN;
        hasBounds = false;
        int outages = double.IsNaN(drift) ? StartBounds(flow) : WidenBounds(flow, drift);
        team.ScreenOutages(chosen, outages);
        SetTransfers();
        int suspects = ChooseSuspects(flow);
        team.ScreenBranches(chosen, suspects);
        hasBounds = true;

        bool found = WatchBridges(flow, watchlist) | WatchTies(flow, watchlist);
        for (int at = 0; at < suspects; at++)
        {
            found |= Watch(Set.Monitored[chosen[at]], team.Rising[at], flow, watchlist);
            found |= Watch(Set.Monitored[chosen[at]], team.Falling[at], flow, watchlist);
        }

        return found;
    }

    private int StartBounds(ReadOnlySpan<double> flow)
    {
        double typical = Tolerances.NegligibleMw;
        foreach (int branch in Set.Outages)
            typical += Math.Abs(flow[branch]) / Set.Outages.Length;
        for (int outage = 0; outage < Set.Outages.Length; outage++)
        {
            (chosen[outage], state.Flow[outage]) = (outage, flow[Set.Outages[outage]]);
            state.Scale[outage] = Math.Abs(state.Flow[outage]) + typical;
        }

        for (int at = 0; at < Set.Monitored.Length; at++)
        {
            (double carried, double limit) = (flow[Set.Monitored[at]], emergency[Set.Monitored[at]]);
            bounds.Rise[at] = Math.Max(RoomShare * (limit - carried), LimitShare * limit);
            bounds.Fall[at] = Math.Max(RoomShare * (limit + carried), LimitShare * limit);
            bounds.Reach[at] = Math.Min(bounds.Rise[at], bounds.Fall[at]);
        }

        return Set.Outages.Length;
    }

    /// <summary>
    /// The drift, as a share of each outage's scale, for the bounds to absorb. More leaves fewer outages to solve for,
    /// and more branches; this takes the power of two with the fewest of both, or NaN if a complete pass is no dearer.
    /// </summary>
    private double ChooseDrift(ReadOnlySpan<double> flow)
    {
        Span<int> outages = stackalloc int[DriftLevels], branches = stackalloc int[DriftLevels];
        double largest = 0;
        for (int outage = 0; outage < Set.Outages.Length; outage++)
        {
            double drift = Drift(outage, flow);
            largest = Arithmetic.Max(largest, drift);
            outages[Level(drift)]++;
        }

        for (int at = 0; at < Set.Monitored.Length; at++)
            branches[Level(Room(at, flow) / bounds.Reach[at])]++;

        (int best, int fewest, int above, int below) = (-1, Set.Outages.Length * 3 / 4, Set.Outages.Length, 0);
        for (int level = 0; level < DriftLevels - 1; level++)
        {
            (above, below) = (above - outages[level], below + branches[level]);
            if (above + below < fewest)
                (best, fewest) = (level, above + below);
        }

        return best < 0 ? double.NaN : Math.Min(largest, Math.ScaleB(1, best - DriftLevels + 5));

        // The first power of two above a share; the last level holds all from 8 up.
        static int Level(double share) =>
            (int)Math.Clamp((BitConverter.DoubleToInt64Bits(share) >> 52) - 1023 + DriftLevels - 4, 0, DriftLevels - 1);
    }

    /// <summary>|LODF(l,k) Δf_k| ≤ Reach_l * drift for all outages but the chosen ones, whose count is returned.</summary>
    private int WidenBounds(ReadOnlySpan<double> flow, double drift)
    {
        Sparse.Vectors.AddScaled(bounds.Rise, drift, bounds.Reach);
        Sparse.Vectors.AddScaled(bounds.Fall, drift, bounds.Reach);
        int count = 0;
        for (int outage = 0; outage < Set.Outages.Length; outage++)
        {
            if (Drift(outage, flow) > drift)
                chosen[count++] = outage;
            state.Flow[outage] = flow[Set.Outages[outage]];
        }

        // One bound near zero would keep its whole region from being shielded.
        for (int at = 0; count > 0 && at < Set.Monitored.Length; at++)
        {
            double least = LimitShare * emergency[Set.Monitored[at]];
            bounds.Rise[at] = Arithmetic.Max(bounds.Rise[at], least);
            bounds.Fall[at] = Arithmetic.Max(bounds.Fall[at], least);
        }

        return count;
    }

    private double Drift(int outage, ReadOnlySpan<double> flow) =>
        Math.Abs(flow[Set.Outages[outage]] - state.Flow[outage]) / state.Scale[outage];

    /// <summary>How far the bounds keep a branch below its limit.</summary>
    private double Room(int at, ReadOnlySpan<double> flow)
    {
        int branch = Set.Monitored[at];
        return emergency[branch] - Tolerances.NegligibleMw - Arithmetic.Max(flow[branch] + bounds.Rise[at], bounds.Fall[at] - flow[branch]);
    }

    private void SetTransfers()
    {
        Sparse.Vectors.Multiply(state.Transfer, state.Gain, state.Flow);
        if (network.HasNegativeImpedance && !(Sparse.Vectors.MaxAbs(state.Gain) < Tolerances.ResonantOutageGain))
            throw LosslessNetwork.ResonantOutage(network, Set.Outages[Array.FindIndex(state.Gain, gain => !(Math.Abs(gain) < Tolerances.ResonantOutageGain))]);
    }

    private int ChooseSuspects(ReadOnlySpan<double> flow)
    {
        int count = 0;
        for (int at = 0; at < Set.Monitored.Length; at++)
        {
            if (Room(at, flow) < 0)
                chosen[count++] = at;
        }

        return count;
    }

    /// <summary>A bridge keeps its flow after any outage, so the first one stands for all.</summary>
    private bool WatchBridges(ReadOnlySpan<double> flow, Watchlist watchlist)
    {
        int[] outages = Set.Outages.Length > 0 ? Set.Outages : Set.SplittingTies;
        bool found = false;
        foreach (int bridge in outages.Length > 0 ? Set.Bridges : [])
        {
            if (Math.Abs(flow[bridge]) >= emergency[bridge] - Tolerances.NegligibleMw)
                found |= Watch(bridge, new(true, outages[0], 0), flow, watchlist);
        }

        return found;
    }

    private bool WatchTies(ReadOnlySpan<double> flow, Watchlist watchlist)
    {
        ties?.Screen(flow, clock);
        bool found = false;
        for (int at = 0; ties is not null && at < Set.Monitored.Length; at++)
            found |= Watch(Set.Monitored[at], ties.Worst[at], flow, watchlist);
        return found;
    }

    private bool Watch(int branch, WorstOutage outage, ReadOnlySpan<double> flow, Watchlist watchlist)
    {
        double after = flow[branch] + outage.Lodf * flow[outage.Branch];
        return outage.Exists && Math.Abs(after) >= WatchedShare * emergency[branch]
            && watchlist.Watch(branch, after < 0 ? -1 : 1, outage.Branch, outage.Lodf)
            && Math.Abs(after) > known[branch] + Tolerances.ViolationMw;
    }
}
