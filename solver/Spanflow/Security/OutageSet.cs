using Spanflow.Network;
using Spanflow.Sparse;

namespace Spanflow.Security;

/// <summary>The outages that must be survived, and the branches that they can overload.</summary>
internal sealed class OutageSet
{
    public OutageSet(NodalLayout layout, BranchLimits limits, DispatchOptions options)
    {
        PowerNetwork network = layout.Network;
        Subtrees = new Subtrees(network);
        bool[] bridge = Subtrees.Bridges(tiesOnly: false);
        bool[] cutsGroup = network.HasTies ? Subtrees.Bridges(tiesOnly: true) : bridge;
        bool[] chosen = Arrays.Filled(network.BranchCount, options.Outages is null);
        var touched = new bool[layout.Slot.Length];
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
            {
                (network.IsTie(branch) && cutsGroup[branch] ? ties : outages).Add(branch);
                FirstOutage ??= branch;
            }

            if (double.IsFinite(limits.Emergency[branch]))
                monitored.Add(branch);
            touched[layout.From[branch]] = touched[layout.To[branch]] = true;
            touched[layout.Plus[branch]] = touched[layout.Minus[branch]] = true;
        }

        (Bridges, SplittingTies, MeshedSlots) = ([.. bridges], [.. ties], layout.Pattern.Ancestry(touched));
        Regions = new Regions(layout.Pattern, MeshedSlots);
        (Monitored, MonitoredStart) = ByRegion(monitored, layout);
        Outages = ByRegion(outages, layout).Items;
        MonitoredEnds = Ends(Monitored, layout.Plus, layout.Minus);
        OutageEnds = Ends(Outages, layout.From, layout.To);
    }

    public Subtrees Subtrees { get; }

    /// <summary>Branches on no loop. Their outages are not enforced, and no other outage changes their flows.</summary>
    public int[] Bridges { get; }

    /// <summary>The enforced outages that a transfer between the branch's ends can stand for: nearly all.</summary>
    public int[] Outages { get; }

    /// <summary>The other enforced outages: ties whose loss splits a group of tied buses.</summary>
    public int[] SplittingTies { get; }

    /// <summary>The enforced outage with the lowest row, if there is any.</summary>
    public int? FirstOutage { get; }

    /// <summary>The branches on a loop that have a limit.</summary>
    public int[] Monitored { get; }

    /// <summary>For each monitored branch, the two slots whose difference drives its flow.</summary>
    public int[] MonitoredEnds { get; }

    /// <summary>For each outage, the slots of its two buses.</summary>
    public int[] OutageEnds { get; }

    /// <summary>What a solve must visit to reach every branch on a loop; radial parts are left out.</summary>
    public int[] MeshedSlots { get; }

    /// <summary>Outages and monitored branches are in the order of these, so neighbours share a solve.</summary>
    public Regions Regions { get; }

    /// <summary>Where each region's monitored branches start.</summary>
    public int[] MonitoredStart { get; }

    private static int[] Ends(int[] branches, int[] first, int[] second)
    {
        var ends = new int[2 * branches.Length];
        for (int at = 0; at < branches.Length; at++)
            (ends[2 * at], ends[2 * at + 1]) = (first[branches[at]], second[branches[at]]);
        return ends;
    }

    // A branch belongs to the end that is eliminated first; the other is then above it or on the region's border.
    private (int[] Items, int[] Start) ByRegion(List<int> branches, NodalLayout layout)
    {
        var owner = new int[branches.Count];
        for (int at = 0; at < owner.Length; at++)
            owner[at] = Math.Min(layout.Plus[branches[at]], layout.Minus[branches[at]]);
        return Regions.Group([.. branches], owner);
    }
}
