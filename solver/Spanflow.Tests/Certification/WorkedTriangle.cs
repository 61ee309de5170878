using Spanflow.Tests.Support;

namespace Spanflow.Tests.Certification;

/// <summary>
/// The lossless optimum of the congested triangle, from its closed form and with no help from the solver.
/// </summary>
internal static class WorkedTriangle
{
    public static Case Grid => ReferenceRow.Load("edge", "congested_triangle");

    public static DispatchOptions Options { get; } = new() { Losses = LossModel.None };

    // Branch 2 carries (p1 + 150)/3 MW, so its 90 MW hold unit 1 to 120 MW.
    public static DispatchResult Optimum => Dispatch(120, [12.4, 32, 51.6], new BindingLimit(2, null, 1, 90, 90, 58.8));

    /// <summary>The flows, angles and totals that follow from an output of unit 1, with any prices.</summary>
    public static DispatchResult Dispatch(double firstMw, double[] prices, params BindingLimit[] limits)
    {
        double[] flowMw = [(2 * firstMw - 150) / 3, (firstMw + 150) / 3, (300 - firstMw) / 3];
        double[] angleRad = [0, -flowMw[0] / 1000, -flowMw[1] / 1000];
        return new DispatchResult(DispatchStatus.Optimal, Options)
        {
            Generators = [new(1, 1, true, firstMw), new(2, 2, true, 170 - firstMw)],
            Branches =
            [
                .. Grid.Branches.Select((branch, index) => new BranchResult(index + 1, branch.From, branch.To, true)
                {
                    FlowMw = flowMw[index],
                    LossMw = 0,
                    ShadowPrice = limits.Where(limit => limit.Branch == index + 1).Sum(limit => limit.ShadowPrice),
                }),
            ],
            Buses =
            [
                .. prices.Select((price, index) => new BusResult(index + 1, null, true)
                {
                    AngleDeg = double.RadiansToDegrees(angleRad[index]),
                    Price = price,
                    EnergyPrice = prices[0],
                    LossPrice = 0,
                    CongestionPrice = price - prices[0],
                }),
            ],
            BindingLimits = limits,
        }.Restated(Grid, Options);
    }
}
