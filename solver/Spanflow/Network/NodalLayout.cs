using System.Runtime.CompilerServices;
using Spanflow.Sparse;

namespace Spanflow.Network;

/// <summary>
/// KVL written into the unknowns: every change of flow that keeps it is <c>Admittance * (u[Plus] - u[Minus])</c>, with
/// one unknown u per bus. The top bus of a tied group holds the group's angle. The others hold potentials across unit
/// impedances that stand in for the ties. A reference bus, whose angle is 0, holds its island's export instead: the
/// flow on one more arc, numbered after the branches, that leads to the ground.
/// </summary>
internal sealed class NodalLayout
{
    public NodalLayout(PowerNetwork network)
    {
        Network = network;
        SpanningTree tree = network.Tree;
        int arcs = network.BranchCount + tree.References.Count, ground = network.Ground;
        From = Arrays.Filled(arcs, ground);
        To = Arrays.Filled(arcs, ground);
        Plus = Arrays.Filled(arcs, ground);
        Minus = Arrays.Filled(arcs, ground);
        Admittance = new double[arcs];
        for (int branch = 0; branch < network.BranchCount; branch++)
        {
            if (!network.Closed[branch])
                continue;
            bool tie = network.IsTie(branch);
            (From[branch], To[branch]) = (network.From[branch], network.To[branch]);
            Plus[branch] = Unknown(From[branch], tie, tree, ground);
            Minus[branch] = Unknown(To[branch], tie, tree, ground);
            Admittance[branch] = tie ? 1 : 1 / network.Impedance[branch];
        }

        for (int arc = network.BranchCount; arc < arcs; arc++)
        {
            From[arc] = Plus[arc] = tree.References[arc - network.BranchCount];
            Admittance[arc] = 1;
        }

        Pattern = Order();
        Slot = [.. Pattern.Slot, ground];
        Entries = new int[4 * arcs];
        for (int arc = 0; arc < arcs; arc++)
        {
            int from = From[arc] = Slot[From[arc]], to = To[arc] = Slot[To[arc]];
            int plus = Plus[arc] = Slot[Plus[arc]], minus = Minus[arc] = Slot[Minus[arc]];
            Entries[4 * arc] = Pattern.Locate(from, plus);
            Entries[4 * arc + 1] = Pattern.Locate(from, minus);
            Entries[4 * arc + 2] = Pattern.Locate(to, plus);
            Entries[4 * arc + 3] = Pattern.Locate(to, minus);
        }
    }

    public PowerNetwork Network { get; }

    public FactorPattern Pattern { get; }

    public int ArcCount => Admittance.Length;

    /// <summary>The slot of each bus, and of the ground, which stays last.</summary>
    public int[] Slot { get; }

    /// <summary>The slot whose KCL each arc draws from.</summary>
    public int[] From { get; }

    /// <summary>The slot whose KCL each arc feeds.</summary>
    public int[] To { get; }

    public int[] Plus { get; }

    public int[] Minus { get; }

    public double[] Admittance { get; }

    /// <summary>For each arc, where its four entries {From, To} × {Plus, Minus} lie in the matrix.</summary>
    public int[] Entries { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Unknown(int bus, bool tie, SpanningTree tree, int ground)
    {
        int top = tree.Top[bus];
        if (tie)
            return bus == top ? ground : bus;
        return tree.ParentBranch[top] == SpanningTree.None ? ground : top;
    }

    private FactorPattern Order()
    {
        int edges = 0, most = Network.BranchCount * (Network.HasTies ? 4 : 1);
        (int[] first, int[] second) = (new int[most], new int[most]);
        for (int branch = 0; branch < Network.BranchCount; branch++)
        {
            if (!Network.HasTies)
            {
                Connect(From[branch], To[branch]);
                continue;
            }

            Connect(From[branch], Plus[branch]);
            Connect(From[branch], Minus[branch]);
            Connect(To[branch], Plus[branch]);
            Connect(To[branch], Minus[branch]);
        }

        // Eliminating the tied buses first, leaves before parents, contracts each group with no zero pivot on the way.
        var tied = new List<int>();
        ReadOnlySpan<int> order = Network.Tree.Order;
        for (int at = order.Length - 1; Network.HasTies && at >= 0; at--)
        {
            if (Network.Tree.Top[order[at]] != order[at])
                tied.Add(order[at]);
        }

        return MinimumDegree.Analyse(Network.BusCount, first.AsSpan(0, edges), second.AsSpan(0, edges), tied.ToArray());

        void Connect(int a, int b)
        {
            if (a != b && a != Network.Ground && b != Network.Ground)
                (first[edges], second[edges++]) = (a, b);
        }
    }
}
