namespace Spanflow.Certification;

/// <summary>The first-order conditions: at the reported prices, no unit, link or flow gains by moving.</summary>
internal sealed class OptimalityCheck(Claim claim, PriceScale scale, Findings findings)
{
    private readonly Circuit circuit = claim.Circuit;

    public void CheckUnits()
    {
        Residual gain =
            findings.Watch(Measure.Optimality, Table.Generator, "is offered away from the price at its bus");
        for (int index = 0; index < claim.OutputMw.Length; index++)
        {
            if (!claim.UnitInService(index))
                continue;
            (Generator unit, double outputMw) = (claim.Grid.Generators[index], claim.OutputMw[index]);
            int bus = claim.Grid.Terminals.GeneratorBus[index];
            if (outputMw < unit.MaxMw - Tolerances.PowerMw)
                gain.Add(index, (claim.Price[bus] - Marginal.Beside(unit.Cost, outputMw, 1)) / scale.AtBus(bus));
            if (outputMw > unit.MinMw + Tolerances.PowerMw)
                gain.Add(index, (Marginal.Beside(unit.Cost, outputMw, -1) - claim.Price[bus]) / scale.AtBus(bus));
        }
    }

    /// <summary>
    /// At a negative receiving price a lossy link's kink at 0 is concave, so no price makes both directions look bad.
    /// The link may rest there only if each direction either gains nothing or is blocked by an island's balance.
    /// </summary>
    public void CheckLinks()
    {
        IslandRoom? room = null;
        Residual gain = findings.Watch(Measure.Optimality, Table.Link, "would gain from another transfer");
        for (int index = 0; index < claim.SentMw.Length; index++)
        {
            if (!claim.LinkInService(index))
                continue;
            (DcLink link, double sentMw) = (claim.Grid.DcLinks[index], claim.SentMw[index]);
            (int from, int to) = (claim.Grid.Terminals.LinkFrom[index], claim.Grid.Terminals.LinkTo[index]);
            bool concave = Math.Abs(sentMw) <= Tolerances.PowerMw && link.LossFraction * claim.Price[to] < 0;
            if (concave)
                room ??= new IslandRoom(claim);
            if (sentMw < link.MaxMw - Tolerances.PowerMw && !(concave && room!.Blocks(from, to)))
                gain.Add(index, -Slope(1) / scale.Between(from, to));
            if (sentMw > link.MinMw + Tolerances.PowerMw && !(concave && room!.Blocks(to, from)))
                gain.Add(index, Slope(-1) / scale.Between(from, to));

            double Slope(int side)
            {
                double delivered = 1 - Math.CopySign(link.LossFraction, sentMw + side * Tolerances.PowerMw);
                return Marginal.Beside(link.Cost, sentMw, side) + claim.Price[from] - delivered * claim.Price[to];
            }
        }
    }

    /// <summary>
    /// The gradient of the Lagrangian in the flows, <c>g</c>. Without KVL it must vanish. With KVL, whose multipliers
    /// are not reported, it must be <c>z y</c> for a circulation <c>y</c>. Solving <c>z y + πi − πj = g</c> leaves in
    /// <c>π</c> the amount by which each price is wrong, in $/MWh whatever the impedances.
    /// </summary>
    public void CheckFlows(double[] limitGradient, NetworkEquations? equations)
    {
        double[] gradient = Gradient(claim.Price, claim.Options.LossWeight);
        for (int branch = 0; branch < gradient.Length; branch++)
            gradient[branch] += limitGradient[branch];

        if (equations is not null)
        {
            equations.Solve(gradient);
            Residual price = findings.Watch(Measure.Optimality, Table.Bus, "is priced apart from its network");
            for (int bus = 0; bus < circuit.BusCount; bus++)
                price.Add(bus, Math.Abs(PriceError(equations, bus)) / scale.Between(bus, claim.References[bus]));
        }

        // What is left on a tie is the gain from a circulation round a loop of ties, which KVL does not prevent.
        Residual gain = findings.Watch(Measure.Optimality, Table.Branch, "would gain from another flow");
        for (int branch = 0; branch < gradient.Length; branch++)
        {
            if (!circuit.Conducts[branch] || (equations is not null && circuit.Impedance[branch] != 0))
                continue;
            double left = equations?.Drop(branch, gradient[branch]) ?? gradient[branch];
            gain.Add(branch, Math.Abs(left) / scale.AtBranch(branch));
        }
    }

    /// <summary>The energy and loss parts together are the prices that the network would have without limits.</summary>
    public void CheckPriceParts(NetworkEquations? equations)
    {
        bool lossy = claim.Options.Losses == LossModel.Quadratic;
        NetworkEquations? adjoint = lossy ? equations : null;
        if (adjoint is not null)
        {
            double[] uncongested = new double[circuit.BusCount];
            for (int bus = 0; bus < uncongested.Length; bus++)
                uncongested[bus] = claim.EnergyPrice[bus] + claim.LossPrice[bus];
            adjoint.Solve(Gradient(uncongested, 0));
        }

        Residual energy = findings.Watch(Measure.StatedMoney, Table.Bus, "misstates the energy part of its price");
        Residual loss = findings.Watch(Measure.StatedMoney, Table.Bus, "misstates the loss part of its price");
        Residual sum = findings.Watch(Measure.StatedMoney, Table.Bus, "has price parts that miss its price");
        for (int bus = 0; bus < circuit.BusCount; bus++)
        {
            int reference = claim.References[bus];
            (double energyPart, double lossPart) = (claim.EnergyPrice[bus], claim.LossPrice[bus]);
            double size = scale.Between(bus, reference);
            energy.Add(bus, Math.Abs(energyPart - claim.Price[reference]) / size);
            sum.Add(bus, Math.Abs(energyPart + lossPart + claim.CongestionPrice[bus] - claim.Price[bus]) / size);
            if (!lossy || bus == reference)
                loss.Add(bus, Math.Abs(lossPart) / size);
            else if (adjoint is not null)
                loss.Add(bus, Math.Abs(PriceError(adjoint, bus)) / Math.Max(size, Math.Abs(lossPart)));
        }
    }

    /// <summary>The conditions prove a global optimum only where the problem is convex in effect.</summary>
    public void CheckLocality()
    {
        if (claim.Result.IsLocalOptimum)
            return;
        bool convex = Array.TrueForAll(circuit.LossPerMw, factor => factor >= 0);
        for (int branch = 0; branch < circuit.BranchCount; branch++)
        {
            bool lossy = circuit.LossPerMw[branch] != 0;
            convex &= !(lossy && (IsNegative(circuit.From[branch]) || IsNegative(circuit.To[branch])));
        }

        for (int link = 0; link < claim.SentMw.Length; link++)
        {
            bool lossy = claim.LinkInService(link) && claim.Grid.DcLinks[link].LossFraction > 0;
            convex &= !(lossy && IsNegative(claim.Grid.Terminals.LinkTo[link]));
        }

        if (!convex)
            findings.Fail("the optimum is called global, but negative prices or resistances leave it local");

        bool IsNegative(int bus) => claim.Price[bus] < -Tolerances.Relative * scale.AtBus(bus);
    }

    private double PriceError(NetworkEquations equations, int bus) =>
        equations.Potential(bus) - equations.Potential(claim.References[bus]);

    /// <summary><c>λi − λj + (λi + λj + 2h) ρ f/S</c>: what one more MW on each branch costs at these prices.</summary>
    private double[] Gradient(double[] price, double lossWeight)
    {
        double[] gradient = new double[circuit.BranchCount];
        for (int branch = 0; branch < gradient.Length; branch++)
        {
            (double from, double to) = (price[circuit.From[branch]], price[circuit.To[branch]]);
            double halfMarginalLoss = circuit.LossPerMw[branch] * claim.FlowMw[branch];
            gradient[branch] = from - to + (from + to + 2 * lossWeight) * halfMarginalLoss;
        }

        return gradient;
    }
}
