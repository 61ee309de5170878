using Spanflow.Harness.Nodal;

namespace Spanflow.Harness.Peers;

/// <summary>
/// The columns of the units and DC links, per unit, and what they leave at each bus after its demand.
/// </summary>
internal sealed class Offers
{
    private readonly Problem problem;
    private readonly double baseMva;

    public Offers(Problem problem, NodalNetwork network)
    {
        Case grid = network.Case;
        (this.problem, baseMva) = (problem, grid.BaseMva);
        Injections = [.. Enumerable.Range(0, network.BusCount).Select(bus => Affine.Zero - network.Demand(bus))];
        Outputs = [.. grid.Generators.Select(_ => Affine.Zero)];
        Transfers = [.. grid.DcLinks.Select(_ => Affine.Zero)];
        foreach (var (index, unit) in grid.Generators.Index().Where(unit => network.HasGenerator(unit.Index)))
        {
            Outputs[index] = AddOffer(unit.MinMw, unit.MaxMw, unit.Cost);
            Injections[grid.Terminals.GeneratorBus[index]] += Outputs[index];
        }

        foreach (var (index, link) in grid.DcLinks.Index().Where(link => network.HasLink(link.Index)))
        {
            Affine sent = Transfers[index] = AddOffer(link.MinMw, link.MaxMw, link.Cost);
            Injections[grid.Terminals.LinkFrom[index]] -= sent;
            Injections[grid.Terminals.LinkTo[index]] +=
                sent - link.LossFraction * Magnitude(sent, link) - link.FixedLossMw / baseMva;
        }
    }

    public Affine[] Injections { get; }

    /// <summary>By row of the generator table.</summary>
    public Affine[] Outputs { get; }

    /// <summary>What each DC link takes from its first bus.</summary>
    public Affine[] Transfers { get; }

    private Affine AddOffer(double minMw, double maxMw, Cost? cost)
    {
        var column = new Column(minMw / baseMva, maxMw / baseMva);
        if (cost is QuadraticCost curve)
            column = column with { Linear = curve.Linear * baseMva, Quadratic = curve.Quadratic * baseMva * baseMva };
        Affine output = problem.AddColumn(column);
        if (cost is PiecewiseLinearCost steps)
            AddCostAboveSegments(output, steps);
        return output;
    }

    private void AddCostAboveSegments(Affine output, PiecewiseLinearCost steps)
    {
        Affine cost = problem.AddFreeColumn(baseMva);
        foreach (var (segment, (mw, costPerHour)) in steps.Points.SkipLast(1).Index())
            problem.AddNonNegative(cost - steps.Slope(segment) * (output - mw / baseMva) - costPerHour / baseMva);
    }

    // For a two-way link this is only a bound from above. Where it pays to burn power, the answer fails its check.
    private Affine Magnitude(Affine sent, DcLink link)
    {
        if (link.MinMw >= 0 || link.LossFraction == 0)
            return sent;
        if (link.MaxMw <= 0)
            return -1 * sent;
        Affine magnitude = problem.AddFreeColumn();
        problem.AddNonNegative(magnitude - sent);
        problem.AddNonNegative(magnitude + sent);
        return magnitude;
    }
}
