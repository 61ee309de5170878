namespace Spanflow;

/// <summary>Checks that a cost is finite and convex.</summary>
internal static class CostValidator
{
    public static void Check(Cost cost, in RowCheck check)
    {
        if (cost is QuadraticCost { Refusal: { } refusal })
            Refuse(check, refusal.Value, refusal.Fault);
        else if (cost is QuadraticCost quadratic)
            CheckQuadratic(quadratic, check);
        else if (cost is PiecewiseLinearCost offer && HasRisingPoints(offer, check))
            CheckSlopes(offer, check);
    }

    private static void CheckQuadratic(QuadraticCost cost, in RowCheck check)
    {
        check.Within("the quadratic term", cost.Quadratic, CaseLimits.Magnitude);
        check.Within("the linear term", cost.Linear, CaseLimits.Magnitude);
        check.Within("the constant term", cost.Constant, CaseLimits.Magnitude);
        if (cost.Quadratic < 0)
            Refuse(check, cost.Quadratic, $"is concave, with the quadratic term {cost.Quadratic}; make it 0 or more.");
    }

    private static bool HasRisingPoints(PiecewiseLinearCost offer, in RowCheck check)
    {
        int count = offer.Points.Length;
        if (count < 2)
            return Refuse(check, count, $"is piecewise linear with {count} point(s); give at least 2.");
        double previousMw = double.NegativeInfinity;
        for (int point = 0; point < count; point++)
        {
            (double mw, double cost) = offer.Points[point];
            if (!(Math.Abs(mw) <= CaseLimits.Magnitude && Math.Abs(cost) <= CaseLimits.Magnitude))
            {
                check.Within("a point with the output", mw, CaseLimits.Magnitude);
                check.Within("a point with the cost", cost, CaseLimits.Magnitude);
                return false;
            }

            if (mw <= previousMw)
                return Refuse(check, mw, $"has a point at {mw} MW after one at {previousMw} MW; make them rise.");
            previousMw = mw;
        }

        return true;
    }

    private static bool CheckSlopes(PiecewiseLinearCost offer, in RowCheck check)
    {
        for (int segment = 0; segment + 1 < offer.Points.Length; segment++)
        {
            double price = offer.Slope(segment);
            double before = segment > 0 ? offer.Slope(segment - 1) : price;
            double mw = offer.Points[segment].OutputMw;
            if (Math.Abs(price) > CaseLimits.Magnitude)
                return Refuse(check, price, $"jumps at {mw} MW, with a price of {price:G6} $/MWh; widen that segment.");
            if (before - price > CaseLimits.SlopeFall * Math.Abs(before) + CaseLimits.SlopeNoise)
            {
                return Refuse(
                    check,
                    price,
                    $"is not convex: it falls from {before:G6} to {price:G6} $/MWh at {mw} MW; make its prices rise.");
            }
        }

        return true;
    }

    private static bool Refuse(in RowCheck check, double value, FormattableString fault)
    {
        check.Refuse(CaseErrorKind.InvalidCost, value, fault);
        return false;
    }
}
