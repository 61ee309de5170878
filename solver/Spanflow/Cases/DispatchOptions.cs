namespace Spanflow;

/// <summary>Which problem to solve, and with what resources.</summary>
public sealed record DispatchOptions
{
    /// <summary>Whether the dispatch must survive outages.</summary>
    public SecurityLevel Security { get; init; } = SecurityLevel.N;

    /// <summary>Whether branches lose power.</summary>
    public LossModel Losses { get; init; } = LossModel.Quadratic;

    /// <summary>How a branch's data become its impedance and loss factor.</summary>
    public BranchModel BranchModel { get; init; } = BranchModel.Reactance;

    /// <summary>Whether flows obey Kirchhoff's voltage law. Without it the problem is a pure network flow.</summary>
    public bool EnforceKvl { get; init; } = true;

    /// <summary>A charge on losses in $/MWh, on top of what it costs to generate them.</summary>
    public double LossWeight { get; init; }

    /// <summary>The price in $/MWh of each branch's worst overload after an outage.</summary>
    public double OverloadPenalty { get; init; } = 2000;

    /// <summary>A factor on every limit that applies after an outage.</summary>
    public double EmergencyScale { get; init; } = 1;

    /// <summary>The branch rows whose outage must be survived; null for all.</summary>
    public IReadOnlyList<int>? Outages { get; init; }

    /// <summary>Branch rows whose outage need not be survived.</summary>
    public IReadOnlyList<int> SkippedOutages { get; init; } = [];

    /// <summary>The most threads to use; null for all cores. The result does not depend on it.</summary>
    public int? Threads { get; init; }

    /// <summary>When to give up with <see cref="DispatchStatus.Limit"/>; null for never.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>Whether to measure the time and allocations of each phase.</summary>
    public bool Profile { get; init; }
}
