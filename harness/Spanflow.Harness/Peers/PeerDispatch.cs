using Spanflow.Harness.Nodal;

namespace Spanflow.Harness.Peers;

/// <summary>A peer's outputs and flows, put in the shape of a result so that the certificate can check them.</summary>
/// <param name="values">The value of each column.</param>
/// <param name="flows">The flow on each line, per unit.</param>
internal sealed class PeerDispatch(NodalNetwork network, Offers offers, double[] values, double[] flows)
{
    private readonly Case grid = network.Case;

    /// <summary>The result, with the objective worked out from the dispatch and not taken from the peer.</summary>
    /// <param name="worst">Each branch's worst outage and its flow then, under N-1.</param>
    public DispatchResult ToResult((int Outage, double FlowMw)?[]? worst = null)
    {
        var (generators, links, branches) = (Generators(), Links(), Branches(worst));
        double cost = grid.Generators
            .Zip(generators, (unit, row) => row.InService ? unit.Cost.At(row.OutputMw ?? 0) : 0)
            .Concat(grid.DcLinks.Zip(links, (link, row) => row.InService ? link.Cost?.At(row.SentMw ?? 0) ?? 0 : 0))
            .Sum();
        double lossMw = branches.Sum(branch => branch.LossMw ?? 0);
        double overloadMw = branches.Sum(branch => branch.OverloadMw ?? 0);
        return new DispatchResult(DispatchStatus.Optimal, network.Options)
        {
            Objective = cost + network.Options.LossWeight * lossMw + network.Options.OverloadPenalty * overloadMw,
            GenerationCost = cost,
            LossMw = lossMw,
            OverloadMw = overloadMw,
            Generators = generators,
            DcLinks = links,
            Branches = branches,
            Buses = Buses(),
        };
    }

    private GeneratorResult[] Generators() =>
    [
        .. grid.Generators.Select((unit, index) => new GeneratorResult(
            index + 1, unit.Bus, network.HasGenerator(index), offers.Outputs[index].At(values) * grid.BaseMva)),
    ];

    private DcLinkResult[] Links() =>
    [
        .. grid.DcLinks.Select((link, index) =>
        {
            double sentMw = offers.Transfers[index].At(values) * grid.BaseMva;
            double lostMw = network.HasLink(index) ? link.FixedLossMw + link.LossFraction * Math.Abs(sentMw) : 0;
            return new DcLinkResult(index + 1, link.From, link.To, network.HasLink(index), sentMw, sentMw - lostMw);
        }),
    ];

    private BranchResult[] Branches((int Outage, double FlowMw)?[]? worst)
    {
        BranchResult[] branches =
        [
            .. grid.Branches.Select((branch, index) =>
                new BranchResult(index + 1, branch.From, branch.To, network.HasBranch(index))
                {
                    FlowMw = 0,
                    LossMw = 0,
                    OverloadMw = 0,
                    ShadowPrice = 0,
                }),
        ];
        foreach (var (line, flow) in network.Lines.Zip(flows))
        {
            double overloadMw = Math.Abs(worst?[line.Branch]?.FlowMw ?? 0) - line.EmergencyLimit * grid.BaseMva;
            branches[line.Branch] = branches[line.Branch] with
            {
                FlowMw = flow * grid.BaseMva,
                LossMw = line.LossFactor * flow * flow * grid.BaseMva,
                OverloadMw = Math.Max(0, overloadMw),
                WorstOutage = overloadMw > 0 ? worst?[line.Branch]?.Outage : null,
            };
        }

        return branches;
    }

    // Only the primal residuals are checked, so the prices are placeholders.
    private BusResult[] Buses()
    {
        double[] angles = network.Angles(flows);
        return
        [
            .. grid.Buses.Select((bus, index) => new BusResult(bus.Number, bus.Name, network.HasBus(index))
            {
                AngleDeg = network.Options.EnforceKvl ? double.RadiansToDegrees(angles[index]) : null,
                Price = 0,
                EnergyPrice = 0,
                LossPrice = 0,
                CongestionPrice = 0,
            }),
        ];
    }
}
