namespace Spanflow.Cli.Output;

/// <summary>How long a run took.</summary>
/// <param name="Read">The time to read the case.</param>
/// <param name="Solve">The median time of a solve, without its certificate.</param>
/// <param name="Solves">How many solves that is the median of.</param>
internal sealed record RunTimes(TimeSpan Read, TimeSpan Solve, int Solves);
