using System.Collections.Immutable;

namespace Spanflow;

/// <summary>
/// A stepped offer: the maximum of the lines through neighbouring points, so the end segments extend to the unit's
/// limits.
/// </summary>
public sealed class PiecewiseLinearCost(IEnumerable<(double OutputMw, double CostPerHour)> points) : Cost
{
    /// <summary>At least two points, in order of rising output.</summary>
    public ImmutableArray<(double OutputMw, double CostPerHour)> Points { get; } = [.. points];

    /// <inheritdoc/>
    public override double At(double outputMw)
    {
        double cost = double.NegativeInfinity;
        for (int segment = 0; segment + 1 < Points.Length; segment++)
            cost = Math.Max(cost, Points[segment].CostPerHour + Slope(segment) * (outputMw - Points[segment].OutputMw));
        return cost;
    }

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is PiecewiseLinearCost other && Points.SequenceEqual(other.Points);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Points.Length, Points.FirstOrDefault());

    /// <summary>The price in $/MWh between the points <paramref name="segment"/> and the next.</summary>
    internal double Slope(int segment) =>
        (Points[segment + 1].CostPerHour - Points[segment].CostPerHour)
        / (Points[segment + 1].OutputMw - Points[segment].OutputMw);
}
