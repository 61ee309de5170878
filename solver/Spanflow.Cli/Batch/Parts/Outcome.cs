namespace Spanflow.Cli.Batch.Parts;

/// <summary>How a scenario ended. The numbers are stored.</summary>
internal enum Outcome
{
    Unsolved = 0,
    Optimal = 1,
    Infeasible = 2,
    Limit = 3,
    Failed = 4,

    /// <summary>Its changes make a case that is refused.</summary>
    Invalid = 5,
}
