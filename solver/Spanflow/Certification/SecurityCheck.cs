namespace Spanflow.Certification;

/// <summary>The N-1 rule: every enforced outage against the overloads, worst outages and bridges reported.</summary>
internal static class SecurityCheck
{
    /// <summary>
    /// Screens all outages, which also answers whatever else the query asks, and returns the binding limits.
    /// </summary>
    public static List<PricedLimit> Check(
        Claim claim, OutageScreen screen, Findings findings, CancellationToken cancellationToken)
    {
        var query = new OutageQuery(claim.FlowMw);
        List<PricedLimit> limits = PricedLimit.Read(claim, screen.Set, query, findings);
        Residual unnamed = findings.Watch(Measure.Rule, Table.Branch, "does not name an enforced outage as its worst");
        var named = new OutageQuery.Pair?[claim.FlowMw.Length];
        for (int branch = 0; branch < named.Length; branch++)
        {
            int? row = claim.WorstOutageRow[branch];
            if (row is not null && claim.Circuit.Conducts[branch] && screen.Set.Affects(branch, row.Value))
            {
                named[branch] = query.Ask(branch, row.Value - 1);
                continue;
            }

            bool binds = query.FirstPair(branch) is not null || claim.OverloadMw[branch] > Tolerances.PowerMw;
            unnamed.Require(branch, row is null && !binds);
            query.FloorMw[branch] = FlowLimits.EmergencyMw(claim, branch);
        }

        screen.Answer(query, cancellationToken);

        Residual hidden =
            findings.Watch(Measure.Outage, Table.Branch, "exceeds its limit and overload after an outage");
        Residual invented = findings.Watch(Measure.StatedPower, Table.Branch, "misstates its overload");
        Residual mild = findings.Watch(Measure.StatedPower, Table.Branch, "has an outage worse than its stated worst");
        for (int branch = 0; branch < named.Length; branch++)
        {
            double worstMw = Math.Abs(query.WorstFlowMw[branch]), statedMw = claim.OverloadMw[branch];
            double overloadMw = Math.Max(0, worstMw - FlowLimits.EmergencyMw(claim, branch));
            hidden.Add(branch, overloadMw - statedMw);
            invented.Add(branch, statedMw - overloadMw);
            if (named[branch] is { } pair)
                mild.Add(branch, worstMw - Math.Abs(query.FlowAfter(branch, pair)));
        }

        CheckBridges(claim, findings);
        return limits;
    }

    /// <summary>Under N a result may say nothing of outages. Returns the binding limits.</summary>
    public static List<PricedLimit> CheckAbsent(Claim claim, Findings findings)
    {
        Residual stray = findings.Watch(Measure.Rule, Table.Branch, "has an overload or worst outage without N-1");
        for (int branch = 0; branch < claim.FlowMw.Length; branch++)
            stray.Require(branch, claim.OverloadMw[branch] == 0 && claim.WorstOutageRow[branch] is null);
        if (claim.Result.IslandingOutages.Count > 0)
            findings.Fail("islanding outages are listed without N-1");
        return PricedLimit.Read(claim, null, null, findings);
    }

    private static void CheckBridges(Claim claim, Findings findings)
    {
        bool[] unlisted = (bool[])claim.Circuit.Islands.IsBridge.Clone();
        Residual stray = findings.Watch(Measure.Rule, Table.None, "an islanding outage is repeated or is not a bridge");
        foreach (int row in claim.Result.IslandingOutages)
        {
            if (row >= 1 && row <= unlisted.Length && unlisted[row - 1])
                unlisted[row - 1] = false;
            else
                stray.Require(0, false);
        }

        Residual missing = findings.Watch(Measure.Rule, Table.Branch, "is a bridge, but is not an islanding outage");
        for (int branch = 0; branch < unlisted.Length; branch++)
            missing.Require(branch, !unlisted[branch]);
    }
}
