using MathNet.Numerics;

namespace Spanflow.Harness.Report;

internal static class Statistics
{
    /// <summary>The geometric mean of the values that exist; null if none does.</summary>
    public static double? GeometricMean(IEnumerable<double?> values) =>
        values.OfType<double>().ToArray() is [_, ..] known ? Math.Exp(known.Average(Math.Log)) : null;

    /// <summary>The <c>k</c> of <c>y = c·x^k</c> by least squares on the logarithms; null without two sizes.</summary>
    public static double? GrowthExponent(IEnumerable<(double? X, double? Y)> points)
    {
        var logs = points.Where(point => point is ( > 0, > 0))
            .Select(point => (X: Math.Log(point.X!.Value), Y: Math.Log(point.Y!.Value)))
            .ToArray();
        return logs.DistinctBy(point => point.X).Count() < 2
            ? null
            : Fit.Line([.. logs.Select(point => point.X)], [.. logs.Select(point => point.Y)]).B;
    }
}
