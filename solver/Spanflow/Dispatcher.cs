namespace Spanflow;

/// <summary>Finds the cheapest secure dispatch of a case.</summary>
public static class Dispatcher
{
    /// <summary>Solves a case from nothing, and certifies the answer.</summary>
    /// <exception cref="InvalidCaseException">The case has no defined answer under these options.</exception>
    /// <exception cref="ArgumentException">An option is out of range.</exception>
    public static DispatchResult Solve(
        Case grid,
        DispatchOptions? options = null,
        IProgress<DispatchProgress>? progress = null,
        CancellationToken cancellationToken = default) =>
        new OnlineDispatcher(grid, options).Solve(progress, cancellationToken);
}
