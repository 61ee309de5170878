namespace Spanflow;

/// <summary>How a solve ended.</summary>
public enum DispatchStatus
{
    /// <summary>The certificate holds.</summary>
    Optimal,

    /// <summary>No dispatch keeps the limits of the intact network.</summary>
    Infeasible,

    /// <summary>The time limit or a cancellation came first.</summary>
    Limit,

    /// <summary>Numerical trouble: no dispatch was found, or the one found did not pass the certificate.</summary>
    Failed,
}
