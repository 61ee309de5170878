namespace Spanflow.Optimization;

/// <summary>
/// A stretch of output with the marginal cost <c>Slope + Curvature * output</c>. It starts where the last ended.
/// </summary>
internal readonly record struct CostSegment(double EndMw, double Slope, double Curvature);
