using Spanflow.Network;
using Spanflow.Optimization;
using Spanflow.Timing;

namespace Spanflow.Results;

/// <summary>
/// A copy of an optimum's figures, which later solves leave alone. Indices are the case's rows, from 0.
/// </summary>
internal sealed class Solution
{
    public Solution(Basis basis, DispatchOptions options)
    {
        Network = basis.Problem.Network;
        Output = basis.Problem.Offers.Outputs();
        Flow = basis.Flow[..Network.BranchCount];
        Price = basis.BusPrice[..];
        using (basis.Problem.Clock.Measure(Phase.TreeSweeps))
            Angle = options.EnforceKvl ? Network.Tree.Angles(Flow) : null;
        MarginalLoss = Network.HasLosses ? basis.MarginalLosses() : null;
        Binding = basis.BindingLimits();
        Binding.RemoveAll(row => row.Multiplier <= 0);
        foreach (FlowLimit pair in basis.Problem.Watchlist.Pairs)
        {
            double excess = pair.Direction * pair.Flow(Flow) - pair.Bound;
            bool reachesLimit = excess >= -Tolerances.NegligibleMw;
            if (reachesLimit && (!Worst.TryGetValue(pair.Branch, out Overload? rival) || excess > rival.ExcessMw))
                Worst[pair.Branch] = new(pair.Outage, excess);
        }

        foreach (PricedLimit row in Binding)
            ShadowPrice[row.Limit.Branch] = ShadowPrice.GetValueOrDefault(row.Limit.Branch) + row.Multiplier;
    }

    public PowerNetwork Network { get; }

    /// <summary>By offer: units, then links.</summary>
    public double[] Output { get; }

    public double[] Flow { get; }

    public double[] Price { get; }

    public double[]? Angle { get; }

    public double[]? MarginalLoss { get; }

    public List<PricedLimit> Binding { get; }

    public Dictionary<int, double> ShadowPrice { get; } = [];

    /// <summary>For each branch that an outage takes to its limit or past it, the worst such outage.</summary>
    public Dictionary<int, Overload> Worst { get; } = [];

    /// <summary>Adding zero turns the -0 of an idle negative resistance into 0.</summary>
    public double Loss(int branch) => Network.LossFactor[branch] * Flow[branch] * Flow[branch] + 0.0;

    internal sealed record Overload(int Outage, double ExcessMw)
    {
        public double Mw => ExcessMw > Tolerances.ResidualMw ? ExcessMw : 0;
    }
}
