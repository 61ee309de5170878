using Spanflow.Timing;
using static Spanflow.Sparse.Vectors;

namespace Spanflow.Optimization;

/// <summary>
/// The reduced Newton step Z'GZ p = -Z'g on the superbasic variables, by conjugate gradients. Neither Z nor the reduced
/// Hessian is formed: the basis projects onto the binding rows, and the network applies G. The bounds and limits that do
/// not bind yet act as springs, so the step bends round them, and ends at them on a level or falling curve.
/// </summary>
internal class ReducedNewton(Basis basis, Pricing pricing)
{
    private const int MostProbes = 60;

    private readonly Variables variables = basis.Variables;
    private readonly Variables.Column residual = basis.Variables.NewColumn();
    private readonly Variables.Column scaled = basis.Variables.NewColumn();
    private readonly Variables.Column direction = basis.Variables.NewColumn();
    private readonly Variables.Column product = basis.Variables.NewColumn();
    private readonly Springs bounds = new();
    private readonly Springs limits = new();
    private ExactPreconditioner? exact;
    private bool wasHard;
    private double[] flowDirection = [];
    private double[] flowGradient = [];

    public Variables.Column Step { get; } = basis.Variables.NewColumn();

    /// <summary>How the step changes <see cref="Variables.LossGradient"/>.</summary>
    public Variables.Column GradientChange { get; } = basis.Variables.NewColumn();

    /// <summary>Whether the last step stopped short of a minimum, at the radius or among bounds.</summary>
    public bool WasCut { get; protected set; }

    public int Iterations { get; private set; }

    private double[] LossCurvature => basis.Problem.Losses.Curvature;

    /// <summary>Finds a step that moves no variable further than the radius, aiming at a reduced gradient within the target.</summary>
    public virtual void Find(double target, double radius)
    {
        using var phase = basis.Problem.Clock.Measure(Phase.ReducedHessian);
        WasCut = false;
        Iterations = 0;
        Step.Span.Clear();
        GradientChange.Span.Clear();
        if (!(pricing.Violation(pricing.Gradient, freeOnly: true) > target))
            return;
        SetSprings();
        if (wasHard)
            exact ??= new(basis, new(basis.Problem, ((KvlBasis)basis).Layout));
        Iterate(target, radius);
        int stretched = Enumerable.Range(0, variables.Count).Count(j => bounds.Curvature(j) > 0);
        wasHard = basis is KvlBasis && basis.Problem.Losses.IsActive && (wasHard || Iterations > Knobs.Get("Hard", 40) + basis.RowCount) && stretched <= Knobs.Get("Few", 10);
        if (basis.Problem.Losses.IsActive)
            basis.MultiplyLossHessian(Step, GradientChange);
    }

    private void Iterate(double target, double radius)
    {
        pricing.Gradient.CopyTo(residual);
        double gained = 0, lastNorm = double.PositiveInfinity;
        for (; Iterations < Knobs.Its; Iterations++)
        {
            basis.Problem.Clock.ThrowIfOver();
            double overlap = Dot(residual, scaled);
            if (!wasHard)
            {
                pricing.Reduce(residual);
                Multiply(scaled, residual, variables.FreeWeight);
            }
            else
            {
                if (Iterations % Knobs.Get("Again", 1000) == 0)
                {
                    exact!.Factor(bounds, limits);
                    lastNorm = double.PositiveInfinity;
                }

                exact!.Apply(residual, scaled);
            }

            if (!(pricing.Violation(residual, freeOnly: true) > target))
                return;

            // Polak and Ribière's rule, which starts afresh by itself when a spring engages.
            double norm = Dot(residual, scaled);
            Combine(direction, Math.Max(0, norm - overlap) / lastNorm, -1, scaled);
            double slope = Dot(residual, direction), longest = Math.Max(0, radius - MaxAbs(Step)) / MaxAbs(direction);
            if (!(slope < 0))
                return;

            double length = Minimise(slope, Curvature(), longest);
            Move(length);
            (gained, lastNorm) = (gained - length * slope, norm);
            WasCut = length == longest || bounds.AreStretched || limits.AreStretched;
            if (length == longest || (WasCut && -length * slope < Knobs.Stall * gained))
                return;
        }
    }

    private void SetSprings()
    {
        int branches = basis.Problem.Network.BranchCount, free = 0;
        Sparse.Arrays.Reserve(ref flowDirection, basis.Flow.Length);
        Sparse.Arrays.Reserve(ref flowGradient, branches);
        Span<double> stiffness = bounds.Reset(variables.Value, variables.Lower, variables.Upper);
        double weight = 0;
        for (int j = 0; j < stiffness.Length; j++)
        {
            stiffness[j] = variables.FreeWeight[j] > 0 ? Knobs.Over / variables.FreeWeight[j] : 0;
            (weight, free) = (weight + variables.FreeWeight[j], free + (stiffness[j] > 0 ? 1 : 0));
        }

        Network.BranchLimits ratings = basis.Problem.Watchlist.Limits;
        bool hard = basis.Problem.Watchlist.IntactLimitsAreHard && basis is not TreeBasis;
        limits.Reset(basis.Flow.AsSpan(0, hard ? branches : 0), ratings.Lower, ratings.Upper).Fill(Knobs.E * Knobs.Over * free / weight);
    }

    /// <summary>The curvature along the direction. It leaves the two parts of G times the direction for <see cref="Move"/>.</summary>
    private double Curvature()
    {
        basis.PushForward(direction, flowDirection);
        Array.Clear(flowGradient);
        Multiply(flowGradient.AsSpan(0, LossCurvature.Length), LossCurvature, flowDirection);
        Multiply(product, direction, variables.Curvature);
        return Dot(direction, product) + Dot(flowGradient, flowDirection);
    }

    /// <summary>Newton's method, kept in a bracket, on the slope along the direction, which is piecewise linear.</summary>
    private double Minimise(double slope, double curvature, double longest)
    {
        double low = 0, high = double.PositiveInfinity, length = curvature > 0 ? Math.Min(-slope / curvature, longest) : longest;
        for (int probe = 0; probe < MostProbes; probe++)
        {
            (double boundSlope, double boundCurvature) = bounds.Resistance(direction, length);
            (double limitSlope, double limitCurvature) = limits.Resistance(flowDirection, length);
            double rise = slope + length * curvature + boundSlope + limitSlope;
            if (Math.Abs(rise) <= -1e-4 * slope || (rise < 0 && length == longest))
                return length;
            (low, high) = rise < 0 ? (length, high) : (low, length);
            length -= rise / (curvature + boundCurvature + limitCurvature);
            length = length > low && length < high ? Math.Min(length, longest) : (low + Math.Min(high, longest)) / 2;
        }

        return low;
    }

    private void Move(double length)
    {
        AddScaled(Step, length, direction);
        AddScaled(residual, length, product);
        bounds.Move(direction, length, residual);
        Combine(flowGradient, length, 0, flowGradient);
        limits.Move(flowDirection, length, flowGradient);
        basis.PullBack(flowGradient, product);
        AddScaled(residual, 1, product);
    }
}
