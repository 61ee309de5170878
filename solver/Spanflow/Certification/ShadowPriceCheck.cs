namespace Spanflow.Certification;

/// <summary>Complementarity: only a limit that binds has a price, and an overload is priced at the penalty.</summary>
internal static class ShadowPriceCheck
{
    /// <summary>Checks the limits, and returns what they add to the gradient of the Lagrangian in each flow.</summary>
    public static double[] Check(Claim claim, List<PricedLimit> limits, PriceScale scale, Findings findings)
    {
        int count = claim.FlowMw.Length;
        double[] gradient = new double[count], total = new double[count];
        double[] onOutages = new double[count], onSlack = new double[count];
        Residual stated = findings.Watch(Measure.StatedPower, Table.Branch, "misstates a binding limit or its flow");
        foreach (PricedLimit limit in limits)
        {
            (int branch, int direction, double price) =
                (limit.Branch, limit.Stated.Direction, limit.Stated.ShadowPrice);
            double flowMw = claim.FlowMw[branch], overloadMw = 0;
            double boundMw = FlowLimits.IntactMw(claim, branch, direction);
            gradient[branch] += direction * price;
            total[branch] += price;
            if (limit.Pair is { } pair)
            {
                flowMw += pair.Lodf * claim.FlowMw[pair.Outage];
                (boundMw, overloadMw) = (FlowLimits.EmergencyMw(claim, branch), claim.OverloadMw[branch]);
                gradient[pair.Outage] += direction * price * pair.Lodf;
                onOutages[branch] += price;
            }

            stated.Add(branch, Math.Abs(limit.Stated.FlowMw - flowMw));
            stated.Add(branch, Math.Abs(limit.Stated.LimitMw - direction * boundMw));
            if (!(boundMw + overloadMw - direction * flowMw <= Tolerances.PowerMw))
                onSlack[branch] += price;
        }

        Residual slack = findings.Watch(Measure.Optimality, Table.Branch, "prices a limit that does not bind");
        Residual penalty =
            findings.Watch(Measure.Optimality, Table.Branch, "prices its outages apart from the penalty");
        Residual sum = findings.Watch(Measure.StatedMoney, Table.Branch, "misstates the sum of its shadow prices");
        double rate = claim.Options.OverloadPenalty;
        for (int branch = 0; branch < count; branch++)
        {
            bool overloaded = claim.OverloadMw[branch] > Tolerances.PowerMw;
            if (total[branch] == 0 && claim.ShadowPrice[branch] == 0 && !overloaded)
                continue;
            double size = scale.AtBranch(branch), excess = onOutages[branch] - rate;
            slack.Add(branch, onSlack[branch] / size);
            penalty.Add(branch, (overloaded ? Math.Abs(excess) : excess) / Math.Max(size, rate));
            sum.Add(branch, Math.Abs(claim.ShadowPrice[branch] - total[branch]) / Math.Max(size, total[branch]));
        }

        return gradient;
    }
}
