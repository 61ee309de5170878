namespace Spanflow.Optimization;

/// <summary>How the iteration, or a part of it, ended.</summary>
internal enum Outcome
{
    Solved,

    /// <summary>The limits conflict, at least under the present expansion of the losses.</summary>
    Infeasible,

    /// <summary>The cost falls without end.</summary>
    Unbounded,

    Failed,
}
