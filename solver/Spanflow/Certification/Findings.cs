namespace Spanflow.Certification;

/// <summary>Collects the residuals of one result into its certificate.</summary>
internal sealed class Findings(Case grid)
{
    private readonly List<Residual> residuals = [];

    /// <summary>Starts a check. <paramref name="fault"/> completes a sentence whose subject is the worst row.</summary>
    public Residual Watch(Measure measure, Table table, string fault)
    {
        var residual = new Residual(measure, table, fault);
        residuals.Add(residual);
        return residual;
    }

    public void Fail(string fault) => Watch(Measure.Rule, Table.None, fault).Require(0, false);

    /// <summary>The certificate. What could not be measured is given as the largest number, never as 0.</summary>
    public Certificate Conclude(bool dispatchMeasured, bool pricesMeasured)
    {
        var failures = new List<string>();
        foreach (Residual residual in residuals)
        {
            if (residual.Failed)
                failures.Add(residual.Describe(grid));
        }

        return new Certificate
        {
            BalanceMw = Worst(Measure.Balance, dispatchMeasured),
            KvlMw = Worst(Measure.Kvl, dispatchMeasured),
            LimitMw = Worst(Measure.Limit, dispatchMeasured),
            OutageMw = Worst(Measure.Outage, dispatchMeasured),
            Optimality = Worst(Measure.Optimality, pricesMeasured),
            Failures = failures,
        };
    }

    private double Worst(Measure measure, bool measured)
    {
        double worst = measured ? 0 : double.MaxValue;
        foreach (Residual residual in residuals)
        {
            if (residual.Measure == measure)
                worst = Math.Max(worst, residual.Worst);
        }

        return worst;
    }
}
