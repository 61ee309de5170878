namespace Spanflow.Cli.Html;

/// <summary>A stretch of one unit's range, at its mean marginal cost.</summary>
internal readonly record struct OfferBlock(int Row, double WidthMw, double Price, bool IsDispatched)
{
    /// <summary>The steps in which a rising marginal cost is drawn.</summary>
    private const int Steps = 10;

    /// <summary>Thinner than this, a block is rounding, and so is its price.</summary>
    private const double ThinnestMw = 1e-4;

    /// <summary>The blocks of all units in service, cheapest first.</summary>
    public static List<OfferBlock> MeritOrder(Case grid, DispatchResult result)
    {
        var blocks = new List<OfferBlock>();
        double totalMw = result.Generators.Sum(unit => Math.Abs(unit.OutputMw ?? 0));
        foreach (GeneratorResult unit in result.Generators.Where(unit => unit.InService))
        {
            Generator offer = grid.Generators[unit.Row - 1];
            double outputMw = unit.OutputMw ?? 0;
            double[] cuts = Cuts(offer, outputMw, totalMw);
            foreach ((double from, double to) in cuts.Zip(cuts.Skip(1)))
            {
                if (to - from < ThinnestMw)
                    continue;
                double price = (offer.Cost.At(to) - offer.Cost.At(from)) / (to - from);
                blocks.Add(new OfferBlock(unit.Row, to - from, price, to <= outputMw));
            }
        }

        return [.. blocks.OrderBy(block => Math.Round(block.Price, 4)).ThenBy(block => !block.IsDispatched)];
    }

    // A range without end, or far beyond the whole dispatch, would squeeze every other unit out of the chart.
    private static double[] Cuts(Generator offer, double outputMw, double totalMw)
    {
        double low = Math.Min(0, double.IsFinite(offer.MinMw) ? Math.Max(offer.MinMw, outputMw - totalMw) : outputMw);
        double high = double.IsFinite(offer.MaxMw) ? Math.Min(offer.MaxMw, outputMw + totalMw) : outputMw;
        IEnumerable<double> kinks = offer.Cost switch
        {
            PiecewiseLinearCost stepped => stepped.Points.Select(point => point.OutputMw),
            QuadraticCost { Quadratic: > 0 } =>
                Enumerable.Range(1, Steps - 1).Select(step => low + (high - low) * step / Steps),
            _ => [],
        };
        return [.. kinks.Append(outputMw).Where(mw => mw > low && mw < high).Append(low).Append(high).Order()];
    }
}
