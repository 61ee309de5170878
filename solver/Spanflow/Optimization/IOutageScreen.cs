namespace Spanflow.Optimization;

/// <summary>What the iteration needs of N-1 screening.</summary>
internal interface IOutageScreen
{
    /// <summary>
    /// Makes sure that the watchlist holds the worst outage of each branch that some outage overloads at these flows.
    /// True if that took a pair that loads its branch more than those already watched.
    /// </summary>
    bool Screen(ReadOnlySpan<double> flow, Watchlist watchlist);
}
