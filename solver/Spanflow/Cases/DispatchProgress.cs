namespace Spanflow;

/// <summary>How far a solve has come.</summary>
/// <param name="Stage">What it is doing: <c>optimising</c>, <c>screening</c> or <c>certifying</c>.</param>
/// <param name="Steps">The steps of the iteration so far.</param>
/// <param name="Elapsed">The time since it began.</param>
public readonly record struct DispatchProgress(string Stage, int Steps, TimeSpan Elapsed);
