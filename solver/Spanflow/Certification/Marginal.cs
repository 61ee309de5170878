namespace Spanflow.Certification;

/// <summary>
/// The slopes of a cost just either side of an output, so that one at a kink may take any price between.
/// </summary>
internal static class Marginal
{
    /// <summary>The slope a tolerance above the output for <paramref name="side"/> 1, and below it for -1.</summary>
    public static double Beside(Cost? cost, double outputMw, int side)
    {
        double atMw = outputMw + side * Tolerances.PowerMw;
        return cost switch
        {
            QuadraticCost quadratic => 2 * quadratic.Quadratic * atMw + quadratic.Linear,
            PiecewiseLinearCost offer => OutermostSlope(offer, atMw, side),
            _ => 0,
        };
    }

    private static double OutermostSlope(PiecewiseLinearCost offer, double atMw, int side)
    {
        double top = offer.At(atMw), outermost = double.NegativeInfinity;
        for (int segment = 0; segment + 1 < offer.Points.Length; segment++)
        {
            (double startMw, double startCost) = offer.Points[segment];
            double slope = offer.Slope(segment), rise = slope * (atMw - startMw);
            if (startCost + rise >= top - Tolerances.CostRounding * (Math.Abs(startCost) + Math.Abs(rise)))
                outermost = Math.Max(outermost, side * slope);
        }

        return side * outermost;
    }
}
