using Spanflow.Network;
using Spanflow.Sparse;

namespace Spanflow.Optimization;

/// <summary>
/// The losses expanded about a flow: to first order in KCL, and to second order in the objective, where each branch
/// has the curvature 2ρ (price + h). It starts about zero flow, where there are no losses.
/// </summary>
/// <param name="network">Its loss factors may all be zero.</param>
/// <param name="lossWeight">h.</param>
/// <param name="priceScale">A typical price.</param>
/// <param name="convex">Turns negative curvatures positive, which converges more slowly but cannot run away.</param>
internal sealed class LossExpansion(PowerNetwork network, double lossWeight, double priceScale, bool convex)
{
    /// <summary>Newton's method is left alone for so many rounds, which is all that it nearly always needs.</summary>
    private const int UndampedRounds = 5;

    /// <summary>An error that keeps more than this share from one round to the next is not falling.</summary>
    private const double Stalled = 0.9;

    /// <summary>Damping grows and fades by the first factor, and ends below a typical price over the second.</summary>
    private const double DampingFactor = 4, Faded = 10;

    private readonly double[] missing = new double[network.HasLosses ? network.BusCount : 0];
    private readonly double[] lastMove = new double[network.HasLosses ? network.BranchCount : 0];
    private int rounds;
    private double lastErrorMw;

    // Every branch is curved as if its price were this much higher, which shortens the steps.
    private double damping;

    /// <summary>Whether the expansion has left zero flow.</summary>
    public bool IsActive { get; private set; }

    /// <summary>The flows that it is taken about.</summary>
    public double[] Centre { get; } = new double[network.BranchCount];

    public double[] Curvature { get; } = new double[network.HasLosses ? network.BranchCount : 0];

    /// <summary>The rise of the quadratic model per MW on each branch.</summary>
    public void Gradient(ReadOnlySpan<double> flow, Span<double> gradient)
    {
        (double[] rho, double[] centre, double[] curvature) = (network.LossFactor, Centre, Curvature);
        for (int branch = 0; branch < curvature.Length; branch++)
        {
            double atCentre = 2 * lossWeight * rho[branch] * centre[branch];
            gradient[branch] = atCentre + curvature[branch] * (flow[branch] - centre[branch]);
        }
    }

    /// <summary>What a branch draws from each of its ends, to first order: half of ρ (2 c f - c²).</summary>
    public double HalfLoss(int branch, double flow) =>
        network.LossFactor[branch] * Centre[branch] * (flow - Centre[branch] / 2);

    /// <summary>What one more MW on a branch takes from its first bus and gives to its second.</summary>
    public (double Draw, double Yield) Gains(int branch) =>
        (1 + network.LossFactor[branch] * Centre[branch], 1 - network.LossFactor[branch] * Centre[branch]);

    /// <summary>Forgets how earlier solves went, and keeps the expansion.</summary>
    public void Restart() => (rounds, damping, lastErrorMw) = (0, 0, double.PositiveInfinity);

    /// <summary>
    /// Whether the expansion is exact enough at these flows and prices. If it gets no better, it is damped.
    /// </summary>
    public bool Fits(ReadOnlySpan<double> flow, ReadOnlySpan<double> price, double priceLevel)
    {
        if (!network.HasLosses)
            return true;
        (double mw, double relative) = Error(flow, price, priceLevel);
        bool oscillates = rounds++ >= UndampedRounds && mw > Tolerances.OscillationMw && mw > Stalled * lastErrorMw;
        if (oscillates && !KeepsCourse(flow))
            damping = Math.Max(DampingFactor * damping, priceScale);
        else
            damping = damping > priceScale / Faded ? damping / DampingFactor : 0;
        lastErrorMw = mw;
        return IsActive && mw <= Tolerances.LossMw && relative <= Tolerances.Stationarity;
    }

    /// <summary>Whether negative curvature has carried a flow to where the expansion means nothing.</summary>
    public bool IsLeftBehind(ReadOnlySpan<double> flow)
    {
        for (int branch = 0; IsActive && !convex && branch < Curvature.Length; branch++)
        {
            if (Math.Abs(network.LossFactor[branch] * (flow[branch] - Centre[branch])) > Tolerances.RunawayLoss)
                return true;
        }

        return false;
    }

    public void MoveTo(ReadOnlySpan<double> flow, ReadOnlySpan<double> price)
    {
        if (!network.HasLosses)
            return;
        IsActive = true;
        flow[..Centre.Length].CopyTo(lastMove);
        Vectors.AddScaled(lastMove, -1, Centre);
        flow[..Centre.Length].CopyTo(Centre);
        for (int branch = 0; branch < Curvature.Length; branch++)
        {
            double rho = network.LossFactor[branch], exact = 2 * rho * Worth(branch, price);
            Curvature[branch] = (convex ? Math.Abs(exact) : exact) + 2 * Math.Abs(rho) * damping;
        }
    }

    /// <summary>The largest errors: in a bus's balance, and in a marginal cost relative to its price.</summary>
    private (double Mw, double Relative) Error(ReadOnlySpan<double> flow, ReadOnlySpan<double> price, double priceLevel)
    {
        double relative = 0;
        Array.Clear(missing);
        for (int branch = 0; branch < Curvature.Length; branch++)
        {
            double moved = flow[branch] - Centre[branch], worth = Worth(branch, price);
            double halfLoss = network.LossFactor[branch] * moved * moved / 2;
            missing[network.From[branch]] += halfLoss;
            missing[network.To[branch]] += halfLoss;
            double missed = (2 * network.LossFactor[branch] * worth - Curvature[branch]) * moved;
            relative = Arithmetic.Max(relative, Math.Abs(missed) / (Math.Abs(worth - lossWeight) + priceLevel));
        }

        return (Vectors.MaxAbs(missing), relative);
    }

    /// <summary>Whether the flows go on as they last went: the optimum is far, and damping would slow them.</summary>
    private bool KeepsCourse(ReadOnlySpan<double> flow)
    {
        double along = 0, now = 0, before = 0;
        for (int branch = 0; branch < lastMove.Length; branch++)
        {
            double weight = Math.Abs(network.LossFactor[branch]), moved = flow[branch] - Centre[branch];
            along += weight * moved * lastMove[branch];
            now += weight * moved * moved;
            before += weight * lastMove[branch] * lastMove[branch];
        }

        return along > Math.Sqrt(now * before) / 2;
    }

    /// <summary>The cost of one MW lost on a branch, half at each end.</summary>
    private double Worth(int branch, ReadOnlySpan<double> price) =>
        (price[network.From[branch]] + price[network.To[branch]]) / 2 + lossWeight;
}
