using Spanflow.Sparse;
using Spanflow.Timing;
using static Spanflow.Sparse.Vectors;

namespace Spanflow.Optimization;

/// <summary>
/// The reduced Newton step Z'GZ p = -Z'g on the superbasic variables, by conjugate gradients. Neither Z nor the reduced
/// Hessian is formed: the basis projects onto the binding rows, and the network applies G. The bounds and limits that
/// do not bind yet act as springs, so the step bends round them, and ends at them on a level or falling curve.
/// </summary>
internal class ReducedNewton(Basis basis, Pricing pricing)
{
    /// <summary>Guards against cycling: a step that is cut short here still descends.</summary>
    private const int MostIterations = 400, MostProbes = 60;

    /// <summary>Among springs, the iteration ends when one more adds less than this share of the gain so far.</summary>
    private const double LeastProgress = 1e-3;

    /// <summary>The search along a direction ends at this share of its first slope.</summary>
    private const double LeastSlope = 1e-4;

    /// <summary>The springs' stiffness over the metric's, so that the projection has little left to undo.</summary>
    private const double BoundStiffness = 10, LimitStiffness = 30;

    /// <summary>
    /// The exact preconditioner costs about an iteration per row and this many more. It knows nothing of springs that
    /// engage later, so it pays only when few do.
    /// </summary>
    private const int ExactSetUp = 40, FewSprings = 10;

    private readonly Variables variables = basis.Variables;
    private readonly Variables.Column residual = basis.Variables.NewColumn();
    private readonly Variables.Column scaled = basis.Variables.NewColumn();
    private readonly Variables.Column direction = basis.Variables.NewColumn();
    private readonly Variables.Column product = basis.Variables.NewColumn();
    private readonly Springs bounds = new();
    private readonly Springs limits = new();
    private double[] flowDirection = [];
    private double[] flowGradient = [];
    private bool wasHard;

    public Variables.Column Step { get; } = basis.Variables.NewColumn();

    /// <summary>How the step changes <see cref="Variables.LossGradient"/>.</summary>
    public Variables.Column GradientChange { get; } = basis.Variables.NewColumn();

    /// <summary>Whether the last step stopped short of a minimum, at the radius or among bounds.</summary>
    public bool WasCut { get; protected set; }

    /// <summary>Finds a step within the radius, aiming at a reduced gradient within the target.</summary>
    public virtual void Find(double target, double radius)
    {
        WasCut = false;
        Step.Span.Clear();
        GradientChange.Span.Clear();
        if (!(pricing.Violation(pricing.Gradient, freeOnly: true) > target))
            return;

        using var phase = basis.Problem.Clock.Measure(Phase.ReducedHessian);
        SetSprings();
        int iterations = Iterate(target, radius, wasHard ? basis.FactorReducedHessian() : null);
        if (!basis.Problem.Losses.IsActive)
            return;
        wasHard = (wasHard || iterations > ExactSetUp + basis.RowCount) && bounds.Stretched <= FewSprings;
        basis.MultiplyLossHessian(Step, GradientChange);
    }

    private int Iterate(double target, double radius, ExactPreconditioner? exact)
    {
        pricing.Gradient.CopyTo(residual);
        double gained = 0, lastNorm = double.PositiveInfinity;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            basis.Problem.Clock.ThrowIfOver();
            double overlap = Dot(residual, scaled), norm = Precondition(exact);
            if (!(pricing.Violation(residual, freeOnly: true) > target))
                return iteration;

            // Polak and Ribière's rule, which starts afresh by itself when a spring engages.
            Combine(direction, Math.Max(0, norm - overlap) / lastNorm, -1, scaled);
            double slope = Dot(residual, direction), longest = Math.Max(0, radius - MaxAbs(Step)) / MaxAbs(direction);
            if (!(slope < 0))
                return iteration;

            double length = Minimise(slope, Curvature(), longest);
            Move(length);
            (gained, lastNorm) = (gained - length * slope, norm);
            WasCut = length == longest || bounds.Stretched + limits.Stretched > 0;
            if (length == longest || (WasCut && -length * slope < LeastProgress * gained))
                return iteration;
        }

        return MostIterations;
    }

    private void SetSprings()
    {
        int branches = basis.Problem.Network.BranchCount, free = 0;
        Arrays.Reserve(ref flowDirection, basis.Flow.Length);
        Arrays.Reserve(ref flowGradient, branches);
        Span<double> stiffness = bounds.Reset(variables.Value, variables.Lower, variables.Upper);
        double weight = 0;
        for (int j = 0; j < stiffness.Length; j++)
        {
            stiffness[j] = variables.FreeWeight[j] > 0 ? BoundStiffness / variables.FreeWeight[j] : 0;
            (weight, free) = (weight + variables.FreeWeight[j], free + (stiffness[j] > 0 ? 1 : 0));
        }

        // Where the flows are variables, their limits are among the bounds already.
        Watchlist watchlist = basis.Problem.Watchlist;
        int limited = watchlist.IntactLimitsAreHard && !basis.HasDiagonalHessian ? branches : 0;
        limits.Reset(basis.Flow.AsSpan(0, limited), watchlist.Limits.Lower, watchlist.Limits.Upper)
            .Fill(LimitStiffness * free / weight);
    }

    /// <summary>Reduces the residual and scales it into a step that keeps the rows; returns their product.</summary>
    private double Precondition(ExactPreconditioner? exact)
    {
        if (exact is null)
        {
            pricing.Reduce(residual);
            Multiply(scaled, residual, variables.FreeWeight);
        }
        else
        {
            exact.Apply(residual, scaled);
        }

        return Dot(residual, scaled);
    }

    /// <summary>
    /// The curvature along the direction. It leaves both parts of G times the direction for the move.
    /// </summary>
    private double Curvature()
    {
        double[] ofLosses = basis.Problem.Losses.Curvature;
        basis.PushForward(direction, flowDirection);
        flowGradient.AsSpan(ofLosses.Length).Clear();
        Multiply(flowGradient.AsSpan(0, ofLosses.Length), ofLosses, flowDirection);
        Multiply(product, direction, variables.Curvature);
        return Dot(direction, product) + Dot(flowGradient, flowDirection);
    }

    /// <summary>
    /// Newton's method, kept in a bracket, on the slope along the direction, which is piecewise linear.
    /// </summary>
    private double Minimise(double slope, double curvature, double longest)
    {
        double low = 0, high = double.PositiveInfinity;
        double length = curvature > 0 ? Math.Min(-slope / curvature, longest) : longest;
        for (int probe = 0; probe < MostProbes; probe++)
        {
            (double boundSlope, double boundCurvature) = bounds.Resistance(direction, length);
            (double limitSlope, double limitCurvature) = limits.Resistance(flowDirection, length);
            double rise = slope + length * curvature + boundSlope + limitSlope;
            if (Math.Abs(rise) <= -LeastSlope * slope || (rise < 0 && length == longest))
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
