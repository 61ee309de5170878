using Spanflow.Sparse;

namespace Spanflow.Optimization;

/// <summary>Cuts a cost into the stretches on which it is smooth.</summary>
internal static class CostSegments
{
    /// <summary>The segments of a cost from minus to plus infinity; returns their count.</summary>
    public static int Of(Cost? cost, ref CostSegment[] segments)
    {
        if (cost is PiecewiseLinearCost stepped)
            return UpperEnvelope(stepped, ref segments);
        segments[0] = cost is QuadraticCost smooth
            ? new(double.PositiveInfinity, smooth.Linear, 2 * smooth.Quadratic)
            : new(double.PositiveInfinity, 0, 0);
        return 1;
    }

    // Rounded figures let a slope fall a little, so the lines are sorted, and those that are never on top dropped.
    private static int UpperEnvelope(PiecewiseLinearCost cost, ref CostSegment[] segments)
    {
        int lines = cost.Points.Length - 1, count = 0;
        (double[] slope, double[] intercept) = (new double[lines], new double[lines]);
        for (int line = 0; line < lines; line++)
        {
            slope[line] = cost.Slope(line);
            intercept[line] = cost.Points[line].CostPerHour - slope[line] * cost.Points[line].OutputMw;
        }

        Array.Sort(slope, intercept);
        Arrays.Reserve(ref segments, lines);
        for (int line = 0; line < lines; line++)
        {
            if (count > 0 && slope[line] == segments[count - 1].Slope && intercept[line] <= intercept[count - 1])
                continue;
            for (; count > 0; count--)
            {
                double crossing = (intercept[count - 1] - intercept[line]) / (slope[line] - segments[count - 1].Slope);
                segments[count - 1] = segments[count - 1] with { EndMw = crossing };
                if (crossing > (count > 1 ? segments[count - 2].EndMw : double.NegativeInfinity))
                    break;
            }

            (segments[count], intercept[count]) = (new(double.PositiveInfinity, slope[line], 0), intercept[line]);
            count++;
        }

        return count;
    }
}
