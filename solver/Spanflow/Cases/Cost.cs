namespace Spanflow;

/// <summary>A convex cost of power: a <see cref="QuadraticCost"/> or a <see cref="PiecewiseLinearCost"/>.</summary>
public abstract class Cost
{
    private protected Cost()
    {
    }

    /// <summary>The cost in $/h of an output in MW.</summary>
    public abstract double At(double outputMw);
}
