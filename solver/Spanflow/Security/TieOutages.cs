using Spanflow.Network;
using Spanflow.Timing;

namespace Spanflow.Security;

/// <summary>
/// The outages of ties that split a group of tied buses. A transfer between such a tie's ends would all take the tie,
/// so its LODFs come from an angle opened across it instead: the flows that follow, scaled to -1 on the tie.
/// </summary>
internal sealed class TieOutages(NodalFactor factor, OutageSet set)
{
    private readonly PowerNetwork network = factor.Layout.Network;
    private readonly double[] response = new double[factor.Layout.ArcCount];
    private readonly double[] work = new double[factor.Layout.Slot.Length];

    /// <summary>For each monitored branch, the tie whose outage loads it most, with its signed swing.</summary>
    public OutageEffect[] Worst { get; } = new OutageEffect[set.Monitored.Length];

    public void Screen(ReadOnlySpan<double> flow, SolveClock clock)
    {
        Array.Fill(Worst, new(OutageEffect.None, 0, 0));
        foreach (int tie in set.SplittingTies)
        {
            clock.ThrowIfOver();
            double cause = OpenAngle(tie);
            if (!(Math.Abs(response[tie]) * Tolerances.ResonantOutageGain > cause))
                throw LosslessNetwork.ResonantOutage(network, tie);
            for (int at = 0; at < Worst.Length; at++)
            {
                (int branch, OutageEffect rival) = (set.Monitored[at], Worst[at]);
                double lodf = -response[branch] / response[tie], loading = Math.Abs(flow[branch] + lodf * flow[tie]);
                double record = rival.Outage == OutageEffect.None ? -1 : Math.Abs(flow[branch] + rival.SwingMw);
                if (branch != tie && loading > record)
                    Worst[at] = new(tie, lodf, lodf * flow[tie]);
            }
        }
    }

    /// <summary>Turns the tied buses below the tie by a radian; returns the least flow started on a line.</summary>
    private double OpenAngle(int tie)
    {
        SpanningTree tree = network.Tree;
        int below = tree.ParentBranch[network.From[tie]] == tie ? network.From[tie] : network.To[tie];
        double least = double.PositiveInfinity;
        Array.Clear(response);
        for (int line = 0; line < network.BranchCount; line++)
        {
            int turn = Turned(network.From[line]) - Turned(network.To[line]);
            if (turn != 0 && network.Impedance[line] != 0)
                least = Math.Min(least, Math.Abs(response[line] = turn / network.Impedance[line]));
        }

        factor.Circulate(response, work);
        return least;

        int Turned(int bus) => tree.Top[bus] == tree.Top[below] && set.Subtrees.Holds(below, bus) ? 1 : 0;
    }
}
