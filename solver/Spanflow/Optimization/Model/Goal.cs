namespace Spanflow.Optimization;

/// <summary>What the iteration minimises. The others serve where the first has found no answer.</summary>
internal enum Goal
{
    /// <summary>The objective, within all limits.</summary>
    Cost,

    /// <summary>The power that the islands lack or have over, with no limits on branches.</summary>
    Imbalance,

    /// <summary>The total excess over the limits of the intact network.</summary>
    Overload,

    /// <summary>
    /// The objective, with a prohibitive price on that excess: losses may be linearised anywhere then.
    /// </summary>
    CostAndOverload,
}
