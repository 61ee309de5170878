using Spanflow.Network;
using Spanflow.Optimization;

namespace Spanflow.Solving;

/// <summary>Chooses the basis. With KVL each island takes a dense row, so very many islands need care.</summary>
internal static class BasisChoice
{
    /// <summary>From so many islands on, the tree basis is the quicker, if no loop needs KVL.</summary>
    private const int ManyIslands = 200;

    /// <summary>The dense rows of so many islands take about a gigabyte.</summary>
    private const int MostIslands = 5000;

    /// <param name="problem">The problem.</param>
    /// <param name="lossless">Its network's factors; null to solve without KVL.</param>
    /// <exception cref="InvalidCaseException">The network has loops and too many islands.</exception>
    public static Basis For(Problem problem, NodalFactor? lossless)
    {
        PowerNetwork network = problem.Network;
        int islands = network.Tree.References.Count;
        if (lossless is null || (islands >= ManyIslands && IsRadial(network)))
            return new TreeBasis(problem);
        if (islands <= MostIslands)
            return new KvlBasis(problem, lossless);
        string message = $"the network falls into {islands} islands, and the limit is {MostIslands}; give stranded "
            + "buses type 4, or solve the islands in groups.";
        throw new InvalidCaseException(network.Case.Locate(new(CaseErrorKind.TooLarge, message) { Value = islands }));
    }

    private static bool IsRadial(PowerNetwork network) =>
        network.Closed.AsSpan().Count(true) == network.Tree.Order.Length - network.Tree.References.Count;
}
