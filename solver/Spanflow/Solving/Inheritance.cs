using Spanflow.Network;
using Spanflow.Optimization;
using Spanflow.Results;
using Spanflow.Security;

namespace Spanflow.Solving;

/// <summary>
/// Starts a changed problem from the last optimum: its dispatch, its prices and the limits that mattered.
/// </summary>
internal static class Inheritance
{
    public static void Pass(Solution last, Watchlist watched, Basis basis, OutageScreen? screen)
    {
        Problem problem = basis.Problem;
        PowerNetwork network = problem.Network;
        problem.Offers.MoveTo(last.Output);
        double[] flow = last.Flow[..];
        for (int branch = 0; branch < flow.Length; branch++)
            flow[branch] = network.Closed[branch] ? flow[branch] : 0;
        problem.Losses.MoveTo(flow, last.Price);

        // The pairs of another topology have other LODFs; only those that bound are worth computing again.
        bool sameNetwork = network == last.Network;
        foreach (FlowLimit pair in sameNetwork ? watched.Pairs : [])
            Renew(pair, problem);
        var binding = new List<PricedLimit>();
        foreach ((FlowLimit limit, double multiplier) in last.Binding)
        {
            double? lodf = sameNetwork || !limit.IsAfterOutage ? limit.Lodf : screen?.Lodf(limit.Branch, limit.Outage);
            if (lodf is { } share && Renew(limit with { Lodf = share }, problem) is { } renewed)
                binding.Add(new(renewed, multiplier));
        }

        basis.Inherit(binding, last.Price, flow);
    }

    /// <summary>The limit with its present bound, watched if it follows an outage; null if it is gone.</summary>
    private static FlowLimit? Renew(FlowLimit limit, Problem problem)
    {
        BranchLimits limits = problem.Watchlist.Limits;
        int branch = limit.Branch;
        double intact = limit.Direction > 0 ? limits.Upper[branch] : -limits.Lower[branch];
        double bound = limit.IsAfterOutage ? limits.Emergency[branch] : intact;
        if (!double.IsFinite(bound))
            return null;
        if (limit.IsAfterOutage)
            problem.Watchlist.Watch(branch, limit.Direction, limit.Outage, limit.Lodf);
        return limit with { Bound = bound, Overload = Variables.None };
    }
}
