namespace Spanflow.Optimization;

/// <summary>
/// The diagonal that stands in for the Hessian in a projection: each variable's own curvature plus an estimate of the
/// losses', and never so little that a linear offer would jump from bound to bound with no ramp between.
/// </summary>
internal sealed class Metric(Basis basis)
{
    private readonly Variables variables = basis.Variables;
    private readonly Variables.Column lossCurvature = basis.Variables.NewColumn();
    private double stiffness = Knobs.Gamma;
    private double softness = Knobs.SoftStart;

    public double Stiffness => stiffness;

    public bool IsWide => softness > Knobs.Soft;

    /// <summary>Follows a new expansion of the losses.</summary>
    public void Renew(bool wide)
    {
        double next = wide ? Knobs.SoftStart : Knobs.Soft;
        if (basis.Problem.Losses.IsActive)
            basis.EstimateLossCurvature(lossCurvature);
        else if (variables.LinearWeight > 0 && softness == next)
            return;
        softness = next;
        SetWeights();
    }

    /// <summary>Narrows the ramps, once the wide ones have found roughly which limits bind.</summary>
    public void Sharpen()
    {
        if (softness <= 1e-6)
            return;
        softness = Math.Max(IsWide ? Knobs.Soft : 1e-6, softness / Knobs.Shrink);
        SetWeights();
    }

    public void Stiffen(double factor)
    {
        stiffness *= factor;
        SetWeights();
    }

    private void SetWeights()
    {
        double least = softness * basis.Problem.PriceScale / basis.Problem.PowerScale;
        variables.LinearWeight = 1 / least;
        for (int j = 0; j < variables.Count; j++)
        {
            variables.Weight[j] = 1 / Math.Max(variables.Curvature[j] + stiffness * lossCurvature[j], least);
            variables.FreeWeight[j] = variables.FreeWeight[j] > 0 ? variables.Weight[j] : 0;
        }
    }
}
