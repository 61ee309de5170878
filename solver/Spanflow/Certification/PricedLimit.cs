namespace Spanflow.Certification;

/// <summary>
/// A binding limit of a result that names a limit of the model, with the LODF of its outage if it has one.
/// </summary>
internal sealed class PricedLimit(BindingLimit stated, OutageQuery.Pair? pair)
{
    public BindingLimit Stated => stated;

    public int Branch => stated.Branch - 1;

    public OutageQuery.Pair? Pair => pair;

    /// <summary>
    /// Reads the binding limits, and reports and leaves out the malformed. Under N there are no outages.
    /// </summary>
    public static List<PricedLimit> Read(Claim claim, OutageSet? outages, OutageQuery? query, Findings findings)
    {
        Residual unknown = findings.Watch(Measure.Rule, Table.None, "a binding limit names no branch of the case");
        Residual absent = findings.Watch(Measure.Rule, Table.Branch, "has a binding limit that the model does not");
        Residual sign = findings.Watch(Measure.Rule, Table.Branch, "has a negative or unusable shadow price");
        List<PricedLimit> limits = [];
        for (int index = 0; index < claim.Result.BindingLimits.Count; index++)
        {
            BindingLimit limit = claim.Result.BindingLimits[index];
            int branch = limit.Branch - 1;
            if (limit.Branch < 1 || branch >= claim.Circuit.BranchCount)
                unknown.Require(0, false);
            else if (!Exists(claim, outages, limit))
                absent.Require(branch, false);
            else if (limit.ShadowPrice is not (>= 0 and <= Tolerances.LargestFigure))
                sign.Require(branch, false);
            else
                limits.Add(new(limit, limit.Outage is { } row ? query!.Ask(branch, row - 1) : null));
        }

        return limits;
    }

    private static bool Exists(Claim claim, OutageSet? outages, BindingLimit limit)
    {
        int branch = limit.Branch - 1;
        if (limit.Direction is not (1 or -1) || !claim.Circuit.Conducts[branch])
            return false;
        return limit.Outage is { } row
            ? outages?.Affects(branch, row) == true && double.IsFinite(FlowLimits.EmergencyMw(claim, branch))
            : double.IsFinite(FlowLimits.IntactMw(claim, branch, limit.Direction));
    }
}
