using Spanflow.Harness.Nodal;

namespace Spanflow.Harness.Synthetic;

/// <summary>The flows, per unit, of simple dispatches of a connected network with quadratic or linear costs.</summary>
internal sealed class OperatingPoints(NodalNetwork network, PowerFlow powerFlow)
{
    // Losses are a few percent, so each pass gains more than a digit.
    private const int LossPasses = 8;
    private const int PriceBisections = 50;
    private const double HighestPrice = 1000;

    private readonly Case grid = network.Case;

    /// <summary>Every unit at the same share of its range.</summary>
    public double[] EvenlyShared(bool withLosses) => Flows(EvenOutputs, withLosses);

    /// <summary>The cheapest units first, whatever the network.</summary>
    public double[] MeritOrder(bool withLosses) => Flows(CheapestOutputs, withLosses);

    // In order, since a library's sum is free to group the terms by the machine's vector width.
    private static double Total(IEnumerable<double> values) => values.Aggregate(0.0, (sum, value) => sum + value);

    private double[] Flows(Func<double, double[]> outputsForMw, bool withLosses)
    {
        var flows = new double[network.Lines.Length];
        for (int pass = 0; pass < (withLosses ? LossPasses : 1); pass++)
        {
            double[] injections = [.. Enumerable.Range(0, network.BusCount).Select(bus => -network.Demand(bus))];
            foreach (var (line, flow) in network.Lines.Zip(flows))
            {
                injections[line.From] -= line.LossFactor * flow * flow / 2;
                injections[line.To] -= line.LossFactor * flow * flow / 2;
            }

            double[] outputsMw = outputsForMw(-Total(injections) * grid.BaseMva);
            for (int unit = 0; unit < outputsMw.Length; unit++)
                injections[grid.Terminals.GeneratorBus[unit]] += outputsMw[unit] / grid.BaseMva;
            flows = powerFlow.Flows(injections);
        }

        return flows;
    }

    private double[] EvenOutputs(double totalMw) => Blend(OutputsAt(0), OutputsAt(HighestPrice), totalMw);

    private double[] CheapestOutputs(double totalMw)
    {
        double low = 0, high = HighestPrice;
        for (int step = 0; step < PriceBisections; step++)
        {
            double price = (low + high) / 2;
            (low, high) = Total(OutputsAt(price)) < totalMw ? (price, high) : (low, price);
        }

        return Blend(OutputsAt(low), OutputsAt(high), totalMw);
    }

    private static double[] Blend(double[] lower, double[] upper, double totalMw)
    {
        double spanMw = Total(upper) - Total(lower);
        double share = spanMw > 0 ? (totalMw - Total(lower)) / spanMw : 0;
        return [.. lower.Zip(upper, (least, greatest) => least + share * (greatest - least))];
    }

    private double[] OutputsAt(double price) => [.. grid.Generators.Select(unit => OutputAt(unit, price))];

    private static double OutputAt(Generator unit, double price)
    {
        var cost = (QuadraticCost)unit.Cost;
        if (cost.Quadratic == 0)
            return price > cost.Linear ? unit.MaxMw : unit.MinMw;
        return Math.Clamp((price - cost.Linear) / (2 * cost.Quadratic), unit.MinMw, unit.MaxMw);
    }
}
