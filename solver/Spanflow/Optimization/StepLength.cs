using Spanflow.Network;
using Spanflow.Sparse;

namespace Spanflow.Optimization;

/// <summary>
/// A search along the projected Newton step. Projecting lets one step meet or leave any number of bounds and limits;
/// the step is shortened until the point that it projects to is cheaper.
/// </summary>
internal sealed class StepLength(Basis basis, Projection projection, Metric metric)
{
    private const int MostTrials = 40;
    private double assumed, met;

    private readonly Variables variables = basis.Variables;
    private readonly Variables.Column start = basis.Variables.NewColumn();
    private readonly Variables.Column startGradient = basis.Variables.NewColumn();
    private readonly Variables.Column aim = basis.Variables.NewColumn();
    private readonly Variables.Column aimGradient = basis.Variables.NewColumn();

    /// <summary>How far, in MW, the next Newton step should move any variable.</summary>
    public double Radius { get; private set; }

    public void ResetRadius() => Radius = 100 * basis.Problem.PowerScale;

    public Outcome Take(ReducedNewton newton)
    {
        variables.Value.Span.CopyTo(start);
        variables.LossGradient.Span.CopyTo(startGradient);
        double length = 1, size = Vectors.MaxAbs(newton.Step), noise = Noise();
        for (int trial = 0; trial < MostTrials; trial++)
        {
            Aim(newton, length);
            Outcome outcome = projection.Run();
            if (outcome != Outcome.Solved)
                return outcome;
            if (basis.Problem.Losses.IsActive)
                basis.UpdateLossGradient();
            double rise = Rise();
            bool accepted = rise <= noise + Noise();
            bool tooSoft = basis.Problem.Losses.IsActive && MetricIsTooSoft();
            if (Knobs.Trace > 1) Console.WriteLine($"    cg {newton.Iterations} size {size:g3} length {length:g3} rise {rise:g3} noise {noise:g3} soft {met / assumed:g2} gamma {metric.Stiffness} steps {basis.Problem.Clock.Steps} rows {basis.RowCount} free {variables.Length - variables.FreeWeight.Span.Count(0)}");
            if (accepted)
            {
                if (tooSoft && -rise < 0.05 * assumed)
                    metric.Stiffen(4);
                else if (basis.Problem.Losses.IsActive && trial == 0 && met < Knobs.Down * assumed && met > 0 && metric.Stiffness > 1e-3)
                    metric.Stiffen(0.25);
                Vectors.AddScaled(start, -1, variables.Value);
                double moved = Vectors.MaxAbs(start);
                Radius = moved < length * size / 4 ? moved : length < 1 ? 2 * length * size : Math.Max(Radius, 4 * Math.Max(size, moved));
                return Vectors.MaxAbs(variables.Value) > Tolerances.DivergentMw ? Outcome.Unbounded : Outcome.Solved;
            }

            if (tooSoft)
                metric.Stiffen(4);
            else
                length /= 4;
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

    /// <summary>The rise of the quadratic model since the start: the move times the mean of the gradients at its ends.</summary>
    private double Rise()
    {
        double rise = 0;
        for (int j = 0; j < variables.Count; j++)
        {
            double ends = variables.Curvature[j] * (variables.Value[j] + start[j]) + variables.LossGradient[j] + startGradient[j];
            rise += (variables.Value[j] - start[j]) * (variables.Slope[j] + ends / 2);
        }

        return rise;
    }

    /// <summary>What the residuals of the rows are worth; costs closer than this cannot be told apart.</summary>
    private double Noise()
    {
        double noise = 0;
        for (int row = 0; row < basis.RowCount; row++)
            noise += Math.Abs(basis.Multipliers[row]) * (Math.Abs(basis.Residuals[row]) + Tolerances.LevelMw);
        return noise;
    }

    /// <summary>Whether the projection's own move met more curvature than its metric assumed.</summary>
    private bool MetricIsTooSoft()
    {
        met = assumed = 0;
        for (int j = 0; j < variables.Count; j++)
        {
            double move = variables.Value[j] - aim[j];
            met += move * (variables.Curvature[j] * move + variables.LossGradient[j] - aimGradient[j]);
            assumed += move * move / variables.Weight[j];
        }

        return met > 1.5 * assumed;
    }
}
