using Spanflow.Network;

namespace Spanflow.Security;

/// <summary>The outages that must be survived, and the branches that they can overload.</summary>
internal sealed class OutageSet
{
    public OutageSet(NodalLayout layout, BranchLimits limits, DispatchOptions options)
    {
        PowerNetwork network = layout.Network;
        Subtrees = new Subtrees(network);
        bool[] bridge = Subtrees.Bridges(tiesOnly: false), cutsGroup = network.HasTies ? Subtrees.Bridges(tiesOnly: true) : bridge;
        bool[] chosen = Sparse.Arrays.Filled(network.BranchCount, options.Outages is null), touched = new bool[layout.Slot.Length];
        foreach (int row in options.Outages ?? [])
            chosen[row - 1] = true;
        foreach (int row in options.SkippedOutages)
            chosen[row - 1] = false;

        List<int> bridges = [], outages = [], ties = [], monitored = [];
        for (int branch = 0; branch < network.BranchCount; branch++)
        {
            if (bridge[branch])
                bridges.Add(branch);
            if (bridge[branch] || !network.Closed[branch])
                continue;
            if (chosen[branch])
                (network.IsTie(branch) && cutsGroup[branch] ? ties : outages).Add(branch);
            if (double.IsFinite(limits.Emergency[branch]))
                monitored.Add(branch);
            touched[layout.From[branch]] = touched[layout.To[branch]] = true;
            touched[layout.Plus[branch]] = touched[layout.Minus[branch]] = true;
        }

        (Bridges, Outages, SplittingTies, Monitored) = ([.. bridges], [.. outages], [.. ties], [.. monitored]);
        MeshedSlots = layout.Pattern.Ancestry(touched);
        (MonitoredEnds, OutageEnds) = (new int[2 * Monitored.Length], new int[2 * Outages.Length]);
        for (int at = 0; at < Monitored.Length; at++)
            (MonitoredEnds[2 * at], MonitoredEnds[2 * at + 1]) = (layout.Plus[Monitored[at]], layout.Minus[Monitored[at]]);
        for (int at = 0; at < Outages.Length; at++)
            (OutageEnds[2 * at], OutageEnds[2 * at + 1]) = (layout.From[Outages[at]], layout.To[Outages[at]]);
    }

    public Subtrees Subtrees { get; }

    /// <summary>Branches on no loop. Their outages are not enforced, and no other outage changes their flows.</summary>
    public int[] Bridges { get; }

    /// <summary>The enforced outages that a transfer between the branch's ends can stand for: nearly all.</summary>
    public int[] Outages { get; }

    /// <summary>The other enforced outages: ties whose loss splits a group of tied buses.</summary>
    public int[] SplittingTies { get; }

    /// <summary>The branches on a loop that have a limit.</summary>
    public int[] Monitored { get; }

    /// <summary>For each monitored branch, the two slots whose difference drives its flow.</summary>
    public int[] MonitoredEnds { get; }

    /// <summary>For each outage, the slots of its two buses.</summary>
    public int[] OutageEnds { get; }

    /// <summary>What a solve must visit to reach every branch on a loop; radial parts are left out.</summary>
    public int[] MeshedSlots { get; }
}
