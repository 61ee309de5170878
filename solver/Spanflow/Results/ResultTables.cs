using Spanflow.Network;
using Spanflow.Optimization;

namespace Spanflow.Results;

/// <summary>Lays a solution out in the case's own rows and numbers. Without one, the rows hold no figures.</summary>
internal sealed class ResultTables(Case grid, Solution? solution)
{
    public DispatchResult ToResult(DispatchStatus status, DispatchOptions options)
    {
        var result = new DispatchResult(status, options)
        {
            Generators = new RowList<GeneratorResult>(grid.Generators.Length, Generator),
            Branches = new RowList<BranchResult>(grid.Branches.Length, Branch),
            Buses = new RowList<BusResult>(grid.Buses.Length, Bus),
            DcLinks = new RowList<DcLinkResult>(grid.DcLinks.Length, Link),
        };
        return solution is null ? result : WithTotals(result, solution);
    }

    private static int ByBranchThenOutage(PricedLimit first, PricedLimit second)
    {
        FlowLimit a = first.Limit, b = second.Limit;
        if (a.Branch != b.Branch)
            return a.Branch - b.Branch;
        return a.Outage != b.Outage ? a.Outage - b.Outage : a.Direction - b.Direction;
    }

    private static BindingLimit[] BindingLimits(Solution found)
    {
        found.Binding.Sort(ByBranchThenOutage);
        var limits = new BindingLimit[found.Binding.Count];
        for (int at = 0; at < limits.Length; at++)
        {
            (FlowLimit limit, double multiplier) = found.Binding[at];
            int? outage = limit.IsAfterOutage ? limit.Outage + 1 : null;
            double flowMw = limit.Flow(found.Flow), limitMw = limit.Direction * limit.Bound;
            limits[at] = new(limit.Branch + 1, outage, limit.Direction, flowMw, limitMw, multiplier);
        }

        return limits;
    }

    private DispatchResult WithTotals(DispatchResult result, Solution found)
    {
        double cost = 0, loss = 0, overload = 0;
        bool local = false;
        for (int unit = 0; unit < grid.Generators.Length; unit++)
            cost += UnitIsOn(unit) ? grid.Generators[unit].Cost.At(found.Output[unit]) : 0;
        for (int link = 0; link < grid.DcLinks.Length; link++)
        {
            if (!LinkIsOn(link))
                continue;
            cost += grid.DcLinks[link].Cost?.At(found.Output[grid.Generators.Length + link]) ?? 0;
            local |= grid.DcLinks[link].LossFraction > 0 && found.Price[grid.Terminals.LinkTo[link]] < 0;
        }

        for (int branch = 0; found.Network.HasLosses && branch < found.Flow.Length; branch++)
            (loss, local) = (loss + found.Loss(branch), local | (found.Network.LossFactor[branch] < 0));
        for (int bus = 0; result.Options.Losses != LossModel.None && bus < found.Price.Length; bus++)
            local |= found.Price[bus] < 0;
        foreach (Solution.Overload worst in found.Worst.Values)
            overload += worst.Mw;

        return result with
        {
            Objective = cost + result.Options.LossWeight * loss + result.Options.OverloadPenalty * overload,
            GenerationCost = cost,
            LossMw = loss,
            OverloadMw = overload,
            IsLocalOptimum = local,
            BindingLimits = BindingLimits(found),
        };
    }

    private bool BusIsOn(int bus) => grid.Buses[bus].Type != BusType.Isolated;

    private bool UnitIsOn(int unit) => grid.Generators[unit].InService && BusIsOn(grid.Terminals.GeneratorBus[unit]);

    private bool LinkIsOn(int link) =>
        grid.DcLinks[link].InService && BusIsOn(grid.Terminals.LinkFrom[link]) && BusIsOn(grid.Terminals.LinkTo[link]);

    private GeneratorResult Generator(int unit) =>
        new(unit + 1, grid.Generators[unit].Bus, UnitIsOn(unit), solution?.Output[unit]);

    private DcLinkResult Link(int index)
    {
        (DcLink link, bool on) = (grid.DcLinks[index], LinkIsOn(index));
        double? sent = solution?.Output[grid.Generators.Length + index];
        double? received = on && sent is { } mw ? mw - link.FixedLossMw - link.LossFraction * Math.Abs(mw) : sent;
        return new(index + 1, link.From, link.To, on, sent, received);
    }

    private BranchResult Branch(int index)
    {
        Branch branch = grid.Branches[index];
        bool on = branch.InService
            && BusIsOn(grid.Terminals.BranchFrom[index])
            && BusIsOn(grid.Terminals.BranchTo[index]);
        var row = new BranchResult(index + 1, branch.From, branch.To, on)
        {
            FlowMw = solution?.Flow[index],
            LossMw = solution?.Loss(index),
        };
        if (solution is null || !on)
            return row;
        Solution.Overload? worst = solution.Worst.GetValueOrDefault(index);
        return row with
        {
            ShadowPrice = solution.ShadowPrice.GetValueOrDefault(index),
            OverloadMw = worst?.Mw ?? 0,
            WorstOutage = worst?.Outage + 1,
        };
    }

    private BusResult Bus(int index)
    {
        var row = new BusResult(grid.Buses[index].Number, grid.Buses[index].Name, BusIsOn(index));
        if (solution is null || !row.InService)
            return row;
        SpanningTree tree = solution.Network.Tree;
        (double price, double energy) = (solution.Price[index], solution.Price[tree.References[tree.Island[index]]]);
        double loss = solution.MarginalLoss is { } marginal ? energy * marginal[index] : 0;
        return row with
        {
            AngleDeg = solution.Angle is { } angle ? double.RadiansToDegrees(angle[index]) : null,
            Price = price,
            EnergyPrice = energy,
            LossPrice = loss,
            CongestionPrice = price - energy - loss,
        };
    }
}
