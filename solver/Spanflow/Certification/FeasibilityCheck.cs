namespace Spanflow.Certification;

/// <summary>The equations and limits of the intact network.</summary>
internal static class FeasibilityCheck
{
    /// <summary>KCL with losses, and the limits of units, links and branches.</summary>
    public static void CheckBalanceAndLimits(Claim claim, Findings findings)
    {
        double[] surplusMw = new double[claim.Circuit.BusCount];
        AddUnits(claim, findings, surplusMw);
        AddLinks(claim, findings, surplusMw);
        AddBranches(claim, findings, surplusMw);
        Residual balance = findings.Watch(Measure.Balance, Table.Bus, "is out of balance");
        for (int index = 0; index < surplusMw.Length; index++)
        {
            ref readonly Bus bus = ref claim.Grid.Buses.ItemRef(index);
            if (claim.Circuit.BusInService[index])
                balance.Add(index, Math.Abs(surplusMw[index] - bus.LoadMw - bus.ShuntMw));
        }
    }

    /// <summary>
    /// KVL: each branch against its angles, and the circulation that the errors drive round the loops.
    /// </summary>
    public static void CheckVoltageLaw(Claim claim, NetworkEquations equations, Findings findings)
    {
        (Circuit circuit, double baseMva) = (claim.Circuit, claim.Grid.BaseMva);
        Residual reference = findings.Watch(Measure.Rule, Table.Bus, "is a reference bus, but its angle is not 0");
        for (int bus = 0; bus < circuit.BusCount; bus++)
        {
            double angleMw = Math.Abs(claim.AngleRad[bus]) * baseMva / Tolerances.LeastImpedancePu;
            reference.Require(bus, claim.References[bus] != bus || angleMw <= Tolerances.PowerMw);
        }

        Residual local = findings.Watch(Measure.Kvl, Table.Branch, "differs from the flow that its angles give");
        double[] errors = new double[circuit.BranchCount];
        for (int branch = 0; branch < errors.Length; branch++)
        {
            if (!circuit.Conducts[branch])
                continue;
            double z = circuit.Impedance[branch];
            double across = claim.AngleRad[circuit.From[branch]] - claim.AngleRad[circuit.To[branch]];
            errors[branch] = z * claim.FlowMw[branch] - baseMva * (across - circuit.ShiftRad[branch]);
            local.Add(branch, Math.Abs(errors[branch]) / Math.Max(Math.Abs(z), Tolerances.LeastImpedancePu));
        }

        if (local.Failed)
            return;
        equations.Solve(errors);
        Residual loops = findings.Watch(Measure.Kvl, Table.Branch, "differs from the flow that its loops give");
        for (int branch = 0; branch < errors.Length; branch++)
            loops.Add(branch, Math.Abs(equations.Current(branch, errors[branch])));
    }

    private static void AddUnits(Claim claim, Findings findings, double[] surplusMw)
    {
        Residual limit = findings.Watch(Measure.Limit, Table.Generator, "is outside its limits");
        for (int index = 0; index < claim.OutputMw.Length; index++)
        {
            if (!claim.UnitInService(index))
                continue;
            (Generator unit, double outputMw) = (claim.Grid.Generators[index], claim.OutputMw[index]);
            limit.Add(index, Math.Max(unit.MinMw - outputMw, outputMw - unit.MaxMw));
            surplusMw[claim.Grid.Terminals.GeneratorBus[index]] += outputMw;
        }
    }

    private static void AddLinks(Claim claim, Findings findings, double[] surplusMw)
    {
        Residual limit = findings.Watch(Measure.Limit, Table.Link, "is outside its limits");
        Residual delivery = findings.Watch(Measure.StatedPower, Table.Link, "misstates what it delivers");
        for (int index = 0; index < claim.SentMw.Length; index++)
        {
            if (!claim.LinkInService(index))
                continue;
            (DcLink link, double sentMw) = (claim.Grid.DcLinks[index], claim.SentMw[index]);
            double receivedMw = sentMw - link.FixedLossMw - link.LossFraction * Math.Abs(sentMw);
            limit.Add(index, Math.Max(link.MinMw - sentMw, sentMw - link.MaxMw));
            delivery.Add(index, Math.Abs(claim.ReceivedMw[index] - receivedMw));
            surplusMw[claim.Grid.Terminals.LinkFrom[index]] -= sentMw;
            surplusMw[claim.Grid.Terminals.LinkTo[index]] += receivedMw;
        }
    }

    private static void AddBranches(Claim claim, Findings findings, double[] surplusMw)
    {
        Circuit circuit = claim.Circuit;
        Residual limit = findings.Watch(Measure.Limit, Table.Branch, "exceeds its rating or angle limit");
        Residual blocked = findings.Watch(Measure.Limit, Table.Branch, "can carry nothing, and exceeds that");
        Residual loss = findings.Watch(Measure.StatedPower, Table.Branch, "misstates its loss");
        for (int branch = 0; branch < circuit.BranchCount; branch++)
        {
            double flowMw = claim.FlowMw[branch], lossMw = circuit.LossPerMw[branch] * flowMw * flowMw;
            loss.Add(branch, Math.Abs(claim.LossMw[branch] - lossMw));
            if (!circuit.Conducts[branch])
            {
                blocked.Add(branch, Math.Abs(flowMw));
                continue;
            }

            limit.Add(branch, flowMw - FlowLimits.IntactMw(claim, branch, 1));
            limit.Add(branch, -flowMw - FlowLimits.IntactMw(claim, branch, -1));
            surplusMw[circuit.From[branch]] -= flowMw + lossMw / 2;
            surplusMw[circuit.To[branch]] += flowMw - lossMw / 2;
        }
    }
}
