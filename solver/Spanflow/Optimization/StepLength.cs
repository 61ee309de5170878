using Spanflow.Network;
using Spanflow.Sparse;

namespace Spanflow.Optimization;

/// <summary>
/// A search along the projected Newton step. Projecting lets one step meet or leave any number of bounds and limits;
/// the step is shortened, or the metric stiffened, until the point that it projects to is cheaper.
/// </summary>
internal sealed class StepLength(Basis basis, Projection projection, Metric metric)
{
    private const int MostTrials = 40;

    /// <summary>
    /// The curvature that a projection meets, over what its metric assumed. Past 2 it cannot descend.
    /// </summary>
    private const double TooSoft = 1.5, TooStiff = 0.1;

    /// <summary>A metric that is too soft is kept while the cost falls by the assumed curvature over this.</summary>
    private const double AssumedPerFall = 20;

    /// <summary>In typical ranges of output: so wide that it cuts only a step along a level or falling curve.</summary>
    private const double FirstRadius = 100;

    /// <summary>A failed step shrinks by this factor, and a whole one lets the radius grow by it.</summary>
    private const double Resizing = 4;

    private readonly Variables variables = basis.Variables;
    private readonly Variables.Column start = basis.Variables.NewColumn();
    private readonly Variables.Column startGradient = basis.Variables.NewColumn();
    private readonly Variables.Column aim = basis.Variables.NewColumn();
    private readonly Variables.Column aimGradient = basis.Variables.NewColumn();

    /// <summary>How far, in MW, the next Newton step should move any variable.</summary>
    public double Radius { get; private set; }

    public void ResetRadius() => Radius = FirstRadius * basis.Problem.PowerScale;

    public Outcome Take(ReducedNewton newton)
    {
        variables.Value.Span.CopyTo(start);
        variables.LossGradient.Span.CopyTo(startGradient);
        double length = 1, size = Vectors.MaxAbs(newton.Step), startNoise = Noise();
        for (int trial = 0; trial < MostTrials; trial++)
        {
            Aim(newton, length);

            // The Newton step has placed the free variables better than a rough metric would, unless it has failed.
            Outcome outcome = projection.Run(descend: !metric.IsEstimate || size == 0 || trial > 0);
            if (outcome != Outcome.Solved)
                return outcome;
            basis.UpdateLossGradient();
            double rise = Rise();
            (double met, double assumed) = Curvatures();
            bool cheaper = rise <= startNoise + Noise();
            if (met > TooSoft * assumed && -rise < assumed / AssumedPerFall)
                metric.Stiffen();
            else if (!cheaper)
                length /= Resizing;
            else if (trial == 0 && met > 0 && met < TooStiff * assumed && metric.IsEstimate)
                metric.Soften();
            if (cheaper)
                return Accept(length, size);
        }

        return Outcome.Failed;
    }

    private void Aim(ReducedNewton newton, double length)
    {
        start.Span.CopyTo(aim);
        startGradient.Span.CopyTo(aimGradient);
        Vectors.AddScaled(aim, length, newton.Step);
        Vectors.AddScaled(aimGradient, length, newton.GradientChange);
        Vectors.Combine(variables.Value, -1, 1, aim);
        basis.Multiply(variables.Value, -1, basis.Residuals);
        aim.Span.CopyTo(variables.Value);
        aimGradient.Span.CopyTo(variables.LossGradient);
    }

    private Outcome Accept(double length, double size)
    {
        Vectors.AddScaled(start, -1, variables.Value);
        double moved = Vectors.MaxAbs(start);
        bool wasUndone = moved < length * size / Resizing;
        if (wasUndone)
            Radius = moved;
        else
            Radius = length < 1 ? 2 * length * size : Math.Max(Radius, Resizing * Math.Max(size, moved));
        return Vectors.MaxAbs(variables.Value) > Tolerances.DivergentMw ? Outcome.Unbounded : Outcome.Solved;
    }

    /// <summary>
    /// The rise of the quadratic model since the start: the move times the mean gradient at its ends.
    /// </summary>
    private double Rise()
    {
        ReadOnlySpan<double> from = start, to = variables.Value, slope = variables.Slope, own = variables.Curvature;
        ReadOnlySpan<double> lossBefore = startGradient, lossAfter = variables.LossGradient;
        double rise = 0;
        for (int j = 0; j < to.Length; j++)
            rise += (to[j] - from[j]) * (slope[j] + (own[j] * (to[j] + from[j]) + lossAfter[j] + lossBefore[j]) / 2);
        return rise;
    }

    /// <summary>What the residuals of the rows are worth; costs closer than this cannot be told apart.</summary>
    private double Noise()
    {
        ReadOnlySpan<double> multipliers = basis.Multipliers, residuals = basis.Residuals;
        double noise = 0;
        for (int row = 0; row < residuals.Length; row++)
            noise += Math.Abs(multipliers[row]) * (Math.Abs(residuals[row]) + Tolerances.LevelMw);
        return noise;
    }

    /// <summary>
    /// Along the projection's own move; both 0 without losses, where the metric never assumes too little.
    /// </summary>
    private (double Met, double Assumed) Curvatures()
    {
        double met = 0, assumed = 0;
        for (int j = 0; basis.Problem.Losses.IsActive && j < variables.Count; j++)
        {
            double move = variables.Value[j] - aim[j];
            met += move * (variables.Curvature[j] * move + variables.LossGradient[j] - aimGradient[j]);
            assumed += move * move / variables.Weight[j];
        }

        return (met, assumed);
    }
}
