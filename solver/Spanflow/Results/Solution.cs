using Spanflow.Network;
using Spanflow.Optimization;

namespace Spanflow.Results;

/// <summary>A copy of an optimum's figures, which later solves leave alone. Indices are the case's rows, from 0.</summary>
internal sealed class Solution
{
    public Solution(Basis basis, DispatchOptions options)
    {
        Network = basis.Problem.Network;
        (Output, Flow, Price) = (basis.Problem.Offers.Outputs(), basis.Flow[..Network.BranchCount], basis.BusPrice[..]);
        using (basis.Problem.Clock.Measure(Timing.Phase.TreeSweeps))
            Angle = options.EnforceKvl ? Network.Tree.Angles(Flow) : null;
        MarginalLoss = Network.HasLosses ? basis.MarginalLosses() : null;
        Binding = basis.BindingLimits();
        Binding.RemoveAll(row => row.Multiplier <= 0);
        foreach (FlowLimit pair in basis.Problem.Watchlist.Pairs)
        {
            double excess = pair.Direction * pair.Flow(Flow) - pair.Bound;
            if (excess >= -Tolerances.NegligibleMw && (!Worst.TryGetValue(pair.Branch, out Overload? rival) || excess > rival.ExcessMw))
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

    public double Loss(int branch) => Network.LossFactor[branch] * Flow[branch] * Flow[branch] + 0.0;

    internal sealed record Overload(int Outage, double ExcessMw)
    {
        public double Mw => ExcessMw > Tolerances.ResidualMw ? ExcessMw : 0;
    }
}
