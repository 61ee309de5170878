namespace Spanflow.Certification;

/// <summary>What an error in a price is relative to: the price there, or the general level if that is higher.</summary>
internal sealed class PriceScale
{
    private readonly Claim claim;
    private readonly double level;

    public PriceScale(Claim claim)
    {
        this.claim = claim;
        double dearest = DearestPaid(claim), highest = 0;
        foreach (double price in claim.Price)
            highest = Math.Max(highest, Math.Abs(price));
        level = Math.Max(Tolerances.LeastPriceScale, Math.Min(highest, Tolerances.PriceScaleCap * dearest));
    }

    public double AtBus(int bus) => Math.Max(level, Math.Abs(claim.Price[bus]));

    public double Between(int bus, int other) => Math.Max(AtBus(bus), AtBus(other));

    public double AtBranch(int branch) => Between(claim.Circuit.From[branch], claim.Circuit.To[branch]);

    /// <summary>
    /// The highest rate that the dispatch pays by choice. An idle offer, however dear, sets no level.
    /// </summary>
    private static double DearestPaid(Claim claim)
    {
        double dearest = claim.Options.LossWeight;
        if (Array.Exists(claim.OverloadMw, overloadMw => overloadMw > Tolerances.PowerMw))
            dearest = Math.Max(dearest, claim.Options.OverloadPenalty);
        for (int index = 0; index < claim.OutputMw.Length; index++)
        {
            Generator unit = claim.Grid.Generators[index];
            if (claim.UnitInService(index))
                Consider(unit.Cost, claim.OutputMw[index], unit.MinMw, unit.MaxMw);
        }

        for (int index = 0; index < claim.SentMw.Length; index++)
        {
            DcLink link = claim.Grid.DcLinks[index];
            if (claim.LinkInService(index))
                Consider(link.Cost, claim.SentMw[index], link.MinMw, link.MaxMw);
        }

        return dearest;

        void Consider(Cost? cost, double mw, double minMw, double maxMw)
        {
            if (mw > minMw + Tolerances.PowerMw)
                dearest = Math.Max(dearest, Marginal.Beside(cost, mw, -1));
            if (mw < maxMw - Tolerances.PowerMw)
                dearest = Math.Max(dearest, -Marginal.Beside(cost, mw, 1));
        }
    }
}
