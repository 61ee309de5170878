namespace Spanflow;

/// <summary>
/// The outcome of a solve. Every row of the case appears, in order. A figure that does not exist is null: all of
/// them unless a dispatch was found, and those of elements out of service, apart from their power, which is 0.
/// </summary>
public sealed record DispatchResult
{
    internal DispatchResult(DispatchStatus status, DispatchOptions options) => (Status, Options) = (status, options);

    /// <summary>How the solve ended.</summary>
    public DispatchStatus Status { get; internal init; }

    /// <summary>The options used.</summary>
    public DispatchOptions Options { get; internal init; }

    /// <summary>The generation cost plus the charges on losses and overloads, in $/h.</summary>
    public double? Objective { get; internal init; }

    /// <summary>The cost of the generators and DC links, in $/h.</summary>
    public double? GenerationCost { get; internal init; }

    /// <summary>The losses of all branches; those of DC links are not part of it.</summary>
    public double? LossMw { get; internal init; }

    /// <summary>The sum over branches of the worst overload after an outage.</summary>
    public double? OverloadMw { get; internal init; }

    /// <summary>Whether negative prices or resistances leave the optimum proven locally only.</summary>
    public bool IsLocalOptimum { get; internal init; }

    /// <summary>The output of each generator.</summary>
    public IReadOnlyList<GeneratorResult> Generators { get; internal init; } = [];

    /// <summary>The flow on each branch.</summary>
    public IReadOnlyList<BranchResult> Branches { get; internal init; } = [];

    /// <summary>The angle and price at each bus.</summary>
    public IReadOnlyList<BusResult> Buses { get; internal init; } = [];

    /// <summary>The transfer on each DC link.</summary>
    public IReadOnlyList<DcLinkResult> DcLinks { get; internal init; } = [];

    /// <summary>The flow limits that have a shadow price, by branch and then outage.</summary>
    public IReadOnlyList<BindingLimit> BindingLimits { get; internal init; } = [];

    /// <summary>Under N-1, the rows of the bridges: their outage would split an island and is not enforced.</summary>
    public IReadOnlyList<int> IslandingOutages { get; internal init; } = [];

    /// <summary>What would have to give; empty unless the status is <see cref="DispatchStatus.Infeasible"/>.</summary>
    public IReadOnlyList<Infeasibility> Infeasibilities { get; internal init; } = [];

    /// <summary>The independent check of the dispatch, if one was found.</summary>
    public Certificate? Certificate { get; internal init; }

    /// <summary>The number of steps of the iteration, each of which moves the dispatch or changes the basis.</summary>
    public int Steps { get; internal init; }

    /// <summary>How often each phase ran and, if profiled, what it cost.</summary>
    public IReadOnlyList<PhaseStatistics> Phases { get; internal init; } = [];

    /// <summary>What the user should know about this result, a line each.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>The time from the case to this result, without the certificate.</summary>
    public TimeSpan SolveTime { get; internal init; }
}
