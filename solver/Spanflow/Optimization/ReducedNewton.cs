using System.Numerics;
using Spanflow.Timing;
using static Spanflow.Sparse.Vectors;

namespace Spanflow.Optimization;

/// <summary>
/// The reduced Newton step Z'GZ p = -Z'g on the superbasic variables, by conjugate gradients. Neither Z nor the reduced
/// Hessian is formed: the basis projects onto the binding rows, and the network applies G. The iteration stops early
/// where it runs far past bounds, which is also where it ends on a level or falling curve.
/// </summary>
internal class ReducedNewton(Basis basis, Pricing pricing)
{
    private const int MostIterations = 400;

    private readonly Variables variables = basis.Variables;
    private readonly Variables.Column residual = basis.Variables.NewColumn();
    private readonly Variables.Column scaled = basis.Variables.NewColumn();
    private readonly Variables.Column direction = basis.Variables.NewColumn();
    private readonly Variables.Column lossProduct = basis.Variables.NewColumn();
    private readonly Variables.Column product = basis.Variables.NewColumn();

    public Variables.Column Step { get; } = basis.Variables.NewColumn();

    /// <summary>How the step changes <see cref="Variables.LossGradient"/>.</summary>
    public Variables.Column GradientChange { get; } = basis.Variables.NewColumn();

    /// <summary>Whether the last step stopped short of a minimum, at the radius or among bounds.</summary>
    public bool WasCut { get; protected set; }

    public int Iterations { get; private set; }

    /// <summary>Finds a step that moves no variable further than the radius, aiming at a reduced gradient within the target.</summary>
    public virtual void Find(double target, double radius)
    {
        using var phase = basis.Problem.Clock.Measure(Phase.ReducedHessian);
        WasCut = false;
        Step.Span.Clear();
        GradientChange.Span.Clear();
        pricing.Gradient.CopyTo(residual);
        double gained = 0, lastNorm = double.PositiveInfinity;
        for (Iterations = 0; Iterations < MostIterations; Iterations++)
        {
            basis.Problem.Clock.ThrowIfOver();
            pricing.Reduce(residual);
            if (!(pricing.Violation(residual, freeOnly: true) > target))
                return;
            Multiply(scaled, residual, variables.FreeWeight);
            double norm = Dot(residual, scaled);
            Combine(direction, norm / lastNorm, -1, scaled);
            double curvature = ApplyHessian(), exact = curvature > 0 ? norm / curvature : double.PositiveInfinity;
            double length = Math.Min(exact, Math.Max(0, radius - MaxAbs(Step)) / MaxAbs(direction));
            for (int halving = 0; halving < 60 && Overshoot(length) > Knobs.Over * (gained + length * (norm - length * curvature / 2)); halving++)
                length /= 2;

            AddScaled(Step, length, direction);
            AddScaled(GradientChange, length, lossProduct);
            WasCut = length < exact;
            if (WasCut)
                return;
            AddScaled(residual, length, product);
            (gained, lastNorm) = (gained + length * norm / 2, norm);
        }
    }

    private double ApplyHessian()
    {
        Multiply(product, direction, variables.Curvature);
        if (basis.Problem.Losses.IsActive)
        {
            basis.MultiplyLossHessian(direction, lossProduct);
            AddScaled(product, 1, lossProduct);
        }

        return Dot(direction, product);
    }

    /// <summary>What the projection would reckon it costs to bring a step of this length back within the bounds.</summary>
    private double Overshoot(double length)
    {
        ReadOnlySpan<double> value = variables.Value, lower = variables.Lower, upper = variables.Upper;
        ReadOnlySpan<double> weight = variables.Weight, step = Step, along = direction;
        Vector<double> cost = default;
        for (int j = 0; j < value.Length; j += Width)
        {
            Vector<double> x = Load(value, j) + Load(step, j) + length * Load(along, j);
            Vector<double> beyond = x - Vector.ClampNative(x, Load(lower, j), Load(upper, j));
            cost += beyond * beyond / Vector.MaxNative(Load(weight, j), new Vector<double>(1e-100));
        }

        return Vector.Sum(cost) / 2;
    }
}
