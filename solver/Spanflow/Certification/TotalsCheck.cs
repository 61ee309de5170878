namespace Spanflow.Certification;

/// <summary>The objective and the totals, against the rows that they sum.</summary>
internal static class TotalsCheck
{
    public static void Check(Claim claim, Findings findings)
    {
        double cost = 0, lossMw = 0, overloadMw = 0;
        for (int unit = 0; unit < claim.OutputMw.Length; unit++)
            cost += claim.UnitInService(unit) ? claim.Grid.Generators[unit].Cost.At(claim.OutputMw[unit]) : 0;
        for (int link = 0; link < claim.SentMw.Length; link++)
            cost += claim.LinkInService(link) ? claim.Grid.DcLinks[link].Cost?.At(claim.SentMw[link]) ?? 0 : 0;
        for (int branch = 0; branch < claim.FlowMw.Length; branch++)
        {
            lossMw += claim.Circuit.LossPerMw[branch] * claim.FlowMw[branch] * claim.FlowMw[branch];
            overloadMw += claim.OverloadMw[branch];
        }

        (DispatchResult result, DispatchOptions options) = (claim.Result, claim.Options);
        double objective = cost + options.LossWeight * lossMw + options.OverloadPenalty * overloadMw;
        Compare(Measure.StatedMoney, "the objective is misstated", result.Objective, objective);
        Compare(Measure.StatedMoney, "the generation cost is misstated", result.GenerationCost, cost);
        Compare(Measure.StatedPower, "the total loss is misstated", result.LossMw, lossMw);
        Compare(Measure.StatedPower, "the total overload is misstated", result.OverloadMw ?? 0, overloadMw);

        void Compare(Measure measure, string fault, double? stated, double actual)
        {
            double scale = measure == Measure.StatedMoney ? Math.Max(Tolerances.LeastCostScale, Math.Abs(actual)) : 1;
            findings.Watch(measure, Table.None, fault).Add(0, Math.Abs((stated ?? double.NaN) - actual) / scale);
        }
    }
}
