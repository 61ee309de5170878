using Spanflow.Sparse;

namespace Spanflow.Optimization;

/// <summary>
/// The diagonal that stands in for the Hessian in a projection: each variable's own curvature plus an estimate of the
/// losses'. A least curvature gives linear offers a ramp from bound to bound. Wide ramps find roughly which limits
/// bind in few steps, and narrow ones then find the exact vertex.
/// </summary>
internal sealed class Metric(Basis basis)
{
    // The least curvature, in typical prices per typical range. Powers of two, so that a change rounds nothing.
    private const double Wide = 1.0 / (1 << 2), Usual = 1.0 / (1 << 13), Narrowest = 1.0 / (1 << 20);

    /// <summary>With this many rows, a sudden change of the ramps costs more pivots than gradual ones do.</summary>
    private const int Crowded = 40;

    /// <summary>
    /// The factor of a change of width or stiffness. Without losses, usual ramps may narrow suddenly.
    /// </summary>
    private const int Gradual = 4, Sudden = 32;

    /// <summary>Multipliers beyond this many typical prices widen the ramps in proportion.</summary>
    private const int OrdinaryPrices = 64;

    private const double LeastStiffness = 1.0 / (1 << 10);

    private readonly Variables variables = basis.Variables;
    private readonly Variables.Column lossCurvature = basis.Variables.NewColumn();
    private double stiffness = 1;
    private double swing = 1;
    private double width;
    private bool startsWide = true;

    public bool IsWide => width > Usual * swing;

    public bool IsNarrowest => width <= Narrowest;

    /// <summary>
    /// Whether the diagonal leaves out much of the Hessian, so that it is a poor guide for free variables.
    /// </summary>
    public bool IsEstimate => basis.Problem.Losses.IsActive && !basis.HasDiagonalHessian;

    /// <summary>Starts a round, and follows its expansion of the losses.</summary>
    public void Renew()
    {
        double before = width;
        double highest = Vectors.MaxAbs(basis.Multipliers) / (OrdinaryPrices * basis.Problem.PriceScale);
        swing = highest > 1 ? Math.ScaleB(1, Math.ILogB(highest)) : 1;
        (width, startsWide) = (swing * (startsWide ? Wide : Usual), false);
        if (basis.Problem.Losses.IsActive)
            basis.EstimateLossCurvature(lossCurvature);
        if (basis.Problem.Losses.IsActive || width != before)
            SetWeights();
    }

    /// <summary>Makes the next round start wide, as much is about to change.</summary>
    public void Widen() => startsWide = true;

    public void Narrow()
    {
        if (IsNarrowest)
            return;
        if (IsWide)
            width = Math.Max(Usual * swing, basis.RowCount < Crowded ? 0 : width / Gradual);
        else
            width = Math.Max(Narrowest, width / (basis.Problem.Losses.IsActive ? Gradual : Sudden));
        SetWeights();
    }

    /// <summary>Shortens the projection's moves, after one that met more curvature than was assumed.</summary>
    public void Stiffen()
    {
        stiffness *= Gradual;
        SetWeights();
    }

    /// <summary>Lengthens them, after one that met far less.</summary>
    public void Soften()
    {
        if (stiffness <= LeastStiffness)
            return;
        stiffness /= Gradual;
        SetWeights();
    }

    private void SetWeights()
    {
        double least = width * basis.Problem.PriceScale / basis.Problem.PowerScale;
        variables.LinearWeight = 1 / least;
        Span<double> weight = variables.Weight, freeWeight = variables.FreeWeight;
        ReadOnlySpan<double> own = variables.Curvature, ofLosses = lossCurvature;
        for (int j = 0; j < variables.Count; j++)
        {
            weight[j] = 1 / Arithmetic.Max(own[j] + stiffness * ofLosses[j], least);
            freeWeight[j] = freeWeight[j] > 0 ? weight[j] : 0;
        }
    }
}
