namespace Spanflow.Certification;

/// <summary>What an error in a price is relative to: the price there, or the general level if that is higher.</summary>
internal sealed class PriceScale
{
    private readonly Claim claim;
    private readonly double level;

    public PriceScale(Claim claim)
    {
        this.claim = claim;
        double dearest = claim.Options.LossWeight, highest = 0;
        if (claim.Options.Security == SecurityLevel.NMinus1)
            dearest = Math.Max(dearest, claim.Options.OverloadPenalty);
        for (int unit = 0; unit < claim.OutputMw.Length; unit++)
        {
            if (claim.UnitInService(unit))
                dearest = Math.Max(dearest, Slope(claim.Grid.Generators[unit].Cost, claim.OutputMw[unit]));
        }

        for (int link = 0; link < claim.SentMw.Length; link++)
        {
            if (claim.LinkInService(link))
                dearest = Math.Max(dearest, Slope(claim.Grid.DcLinks[link].Cost, claim.SentMw[link]));
        }

        foreach (double price in claim.Price)
            highest = Math.Max(highest, Math.Abs(price));
        level = Math.Max(Tolerances.LeastPriceScale, Math.Min(highest, Tolerances.PriceScaleCap * dearest));

        static double Slope(Cost? cost, double outputMw) => Math.Abs(Marginal.Beside(cost, outputMw, 1));
    }

    public double AtBus(int bus) => Math.Max(level, Math.Abs(claim.Price[bus]));

    public double Between(int bus, int other) => Math.Max(AtBus(bus), AtBus(other));

    public double AtBranch(int branch) => Between(claim.Circuit.From[branch], claim.Circuit.To[branch]);
}
