namespace Spanflow;

/// <summary>What the dispatch must survive.</summary>
public enum SecurityLevel
{
    /// <summary>The intact network only.</summary>
    N,

    /// <summary>The outage of any one branch that lies on a loop.</summary>
    NMinus1,
}
