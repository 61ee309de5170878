#pragma warning disable CS1591, CA1822, IDE0060
namespace Spanflow;

// Rows count from 1. A rejected change throws InvalidCaseException and changes nothing.
public sealed class OnlineDispatcher(Case grid, DispatchOptions? options = null)
{
    public Case Case { get; } = grid;

    public DispatchOptions Options { get; } = options ?? new();

    public void SetLoad(long bus, double loadMw) => throw new NotImplementedException();

    // One Pd per row of the bus table.
    public void SetLoads(ReadOnlySpan<double> loadsMw) => throw new NotImplementedException();

    public void SetGeneratorLimits(int row, double minMw, double maxMw) => throw new NotImplementedException();

    public void SetGeneratorCost(int row, Cost cost) => throw new NotImplementedException();

    public void SetGeneratorStatus(int row, bool inService) => throw new NotImplementedException();

    public void SetBranchRatings(int row, double ratingMw, double emergencyRatingMw) => throw new NotImplementedException();

    public void SetBranchStatus(int row, bool inService) => throw new NotImplementedException();

    public DispatchResult Solve(IProgress<DispatchProgress>? progress = null, CancellationToken cancellationToken = default) =>
        throw new NotImplementedException();

    // What timing_ms.solve measures, for benchmarks that check the answer apart.
    internal DispatchResult SolveUncertified(CancellationToken cancellationToken = default) => throw new NotImplementedException();
}
