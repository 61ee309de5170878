using Spanflow.Network;
using Spanflow.Sparse;

namespace Spanflow.Optimization;

/// <summary>
/// The losses expanded about a flow: to first order in KCL, and to second order in the objective, where each branch
/// has the curvature 2ρ (price + h). It starts about zero flow, where there are no losses.
/// </summary>
/// <param name="network">Its loss factors may all be zero.</param>
/// <param name="lossWeight">h.</param>
/// <param name="convex">Turns negative curvatures positive, which converges more slowly but cannot run away.</param>
internal sealed class LossExpansion(PowerNetwork network, double lossWeight, bool convex)
{
    private readonly double[] missing = new double[network.HasLosses ? network.BusCount : 0];

    /// <summary>Whether the expansion has left zero flow.</summary>
    public bool IsActive { get; private set; }

    /// <summary>The flows that it is taken about.</summary>
    public double[] Centre { get; } = new double[network.BranchCount];

    public double[] Curvature { get; } = new double[network.HasLosses ? network.BranchCount : 0];

    /// <summary>Curvature added to every branch as if the price were this much higher, to shorten the steps.</summary>
    public double Damping { get; set; }

    /// <summary>The rise of the quadratic model per MW on a branch.</summary>
    public double Gradient(int branch, double flow) =>
        2 * lossWeight * network.LossFactor[branch] * Centre[branch] + Curvature[branch] * (flow - Centre[branch]);

    /// <summary>What a branch draws from each of its ends, to first order: half of ρ (2 c f - c²).</summary>
    public double HalfLoss(int branch, double flow) => network.LossFactor[branch] * Centre[branch] * (flow - Centre[branch] / 2);

    /// <summary>What one more MW on a branch takes from its first bus and gives to its second.</summary>
    public (double Draw, double Yield) Gains(int branch) =>
        (1 + network.LossFactor[branch] * Centre[branch], 1 - network.LossFactor[branch] * Centre[branch]);

    /// <summary>The largest errors of the expansion at these flows: in a bus's balance, and in a marginal cost relative to its price.</summary>
    public (double Mw, double Relative) Error(ReadOnlySpan<double> flow, ReadOnlySpan<double> price, double priceScale)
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
            relative = Arithmetic.Max(relative, Math.Abs(missed) / (Math.Abs(worth - lossWeight) + priceScale));
        }

        return (Vectors.MaxAbs(missing), relative);
    }

    public void MoveTo(ReadOnlySpan<double> flow, ReadOnlySpan<double> price)
    {
        IsActive = true;
        flow[..Centre.Length].CopyTo(Centre);
        for (int branch = 0; branch < Curvature.Length; branch++)
        {
            double rho = network.LossFactor[branch];
            double exact = 2 * rho * Worth(branch, price);
            Curvature[branch] = (convex ? Math.Abs(exact) : exact) + 2 * Math.Abs(rho) * Damping;
        }
    }

    /// <summary>The cost of one MW lost on a branch, half at each end.</summary>
    private double Worth(int branch, ReadOnlySpan<double> price) =>
        (price[network.From[branch]] + price[network.To[branch]]) / 2 + lossWeight;
}
