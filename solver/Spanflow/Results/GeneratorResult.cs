namespace Spanflow;

/// <summary>A generator's part of a result.</summary>
/// <param name="Row">Its row in the case, from 1.</param>
/// <param name="Bus">The number of its bus.</param>
/// <param name="InService">Whether it and its bus are in service.</param>
/// <param name="OutputMw">Its output.</param>
public readonly record struct GeneratorResult(int Row, long Bus, bool InService, double? OutputMw);
