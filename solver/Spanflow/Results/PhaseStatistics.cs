namespace Spanflow;

/// <summary>What one phase of a solve did. Phases do not overlap, so their times add up.</summary>
/// <param name="Name">The phase, such as <c>pricing</c> or <c>loop_solves</c>.</param>
/// <param name="Count">How often it ran; the same whatever the thread count.</param>
/// <param name="Time">Its time, if the solve was profiled.</param>
/// <param name="AllocatedBytes">What it allocated on the solving thread, if the solve was profiled.</param>
public readonly record struct PhaseStatistics(string Name, long Count, TimeSpan? Time, long? AllocatedBytes);
