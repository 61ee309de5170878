namespace Spanflow;

/// <summary>The independent check of a dispatch, computed from the case and the result alone.</summary>
public sealed record Certificate
{
    internal Certificate()
    {
    }

    /// <summary>Whether every residual is within its tolerance.</summary>
    public bool Holds => Failures.Count == 0;

    /// <summary>The largest error in the balance of a bus.</summary>
    public double BalanceMw { get; internal init; }

    /// <summary>The largest distance of a flow from the one that the voltage law gives.</summary>
    public double KvlMw { get; internal init; }

    /// <summary>The largest excess over a limit of a unit, a link or the intact network.</summary>
    public double LimitMw { get; internal init; }

    /// <summary>The largest flow after an outage beyond its limit and the reported overload.</summary>
    public double OutageMw { get; internal init; }

    /// <summary>The largest relative error in the optimality conditions.</summary>
    public double Optimality { get; internal init; }

    /// <summary>Each check that failed, with the element at fault, a line each.</summary>
    public IReadOnlyList<string> Failures { get; internal init; } = [];
}
