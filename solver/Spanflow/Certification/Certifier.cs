namespace Spanflow.Certification;

/// <summary>
/// Checks results from the case, the options and the result alone. It keeps its own factors for as long as the cases
/// it is given have the same network, and so serves one thread at a time.
/// </summary>
internal sealed class Certifier(DispatchOptions options)
{
    private Circuit? circuit;
    private NetworkEquations? equations;
    private OutageScreen? screen;

    /// <summary>
    /// Checks a result, however malformed: whatever is wrong with it is a failure in the certificate.
    /// </summary>
    /// <exception cref="OperationCanceledException">The check was cancelled; the certifier stays usable.</exception>
    public Certificate Check(Case grid, DispatchResult result, CancellationToken cancellationToken = default)
    {
        cancellationToken.ThrowIfCancellationRequested();
        var findings = new Findings(grid);
        bool secure = options.Security == SecurityLevel.NMinus1;
        Claim? claim = Read(grid, result, findings);
        if (claim is null || !Prepare(claim.Circuit, secure, findings, cancellationToken))
            return findings.Conclude(dispatchMeasured: false, pricesMeasured: false);

        NetworkEquations? kvl = options.EnforceKvl ? equations : null;
        FeasibilityCheck.CheckBalanceAndLimits(claim, findings);
        if (kvl is not null)
            FeasibilityCheck.CheckVoltageLaw(claim, kvl, findings);
        List<PricedLimit> limits = secure
            ? SecurityCheck.Check(claim, screen!, findings, cancellationToken)
            : SecurityCheck.CheckAbsent(claim, findings);
        TotalsCheck.Check(claim, findings);
        if (claim.HasPrices)
        {
            var scale = new PriceScale(claim);
            var optimality = new OptimalityCheck(claim, scale, findings);
            optimality.CheckUnits();
            optimality.CheckLinks();
            optimality.CheckFlows(ShadowPriceCheck.Check(claim, limits, scale, findings), kvl);
            optimality.CheckPriceParts(kvl);
            optimality.CheckLocality();
        }

        return findings.Conclude(dispatchMeasured: true, claim.HasPrices);
    }

    /// <summary>
    /// For each branch row, the row of the outage that loads it most and its flow then; null where there is none.
    /// </summary>
    public (int Outage, double FlowMw)?[] WorstOutages(Case grid, DispatchResult result)
    {
        var worst = new (int Outage, double FlowMw)?[grid.Branches.Length];
        var findings = new Findings(grid);
        Claim? claim = Read(grid, result, findings);
        if (claim is null || !Prepare(claim.Circuit, withOutages: true, findings, CancellationToken.None))
            return worst;
        OutageQuery query = screen!.FindAllWorst(claim.FlowMw);
        for (int branch = 0; branch < worst.Length; branch++)
        {
            if (query.WorstOutage[branch] >= 0)
                worst[branch] = (query.WorstOutage[branch] + 1, query.WorstFlowMw[branch]);
        }

        return worst;
    }

    /// <summary>
    /// The result's figures; null if they hold no dispatch of this case, or the options define no problem.
    /// </summary>
    private Claim? Read(Case grid, DispatchResult result, Findings findings)
    {
        if (FindOptionFault(grid) is { } fault)
        {
            findings.Fail(fault);
            return null;
        }

        if (circuit?.Describes(grid) != true)
            (circuit, equations, screen) = (new Circuit(grid, options), null, null);
        return Claim.Read(grid, circuit, options, result, findings) is { HasDispatch: true } claim ? claim : null;
    }

    // Stored options are as untrusted as the result that carries them.
    private string? FindOptionFault(Case grid)
    {
        bool inRange = options is
        {
            Security: SecurityLevel.N or SecurityLevel.NMinus1,
            Losses: LossModel.Quadratic or LossModel.None,
            BranchModel: BranchModel.Reactance or BranchModel.Series,
            LossWeight: >= 0 and <= Tolerances.LargestFigure,
            OverloadPenalty: >= 0 and <= Tolerances.LargestFigure,
            EmergencyScale: >= 0 and <= Tolerances.LargestFigure,
        };
        return inRange ? FindUnknownRow(options.Outages ?? []) ?? FindUnknownRow(options.SkippedOutages)
            : "an option is out of range";

        string? FindUnknownRow(IReadOnlyList<int> rows)
        {
            foreach (int row in rows)
            {
                if (row < 1 || row > grid.Branches.Length)
                    return $"the options name the outage of branch {row}, which the case does not have";
            }

            return null;
        }
    }

    /// <summary>Factors what the checks need and is not yet at hand; false if a resonant loop prevents it.</summary>
    private bool Prepare(Circuit network, bool withOutages, Findings findings, CancellationToken cancellationToken)
    {
        if (!options.EnforceKvl && !withOutages)
            return true;
        equations ??= NetworkEquations.Factor(network, cancellationToken);
        if (equations is null)
        {
            findings.Fail("the impedances round a loop sum to zero, so its flow is undefined");
            return false;
        }

        if (!withOutages)
            return true;
        screen ??= new OutageScreen(new OutageSet(network, equations, options, cancellationToken));
        if (screen.Set.ResonantOutage >= 0)
            findings.Fail($"the outage of branch {screen.Set.ResonantOutage + 1} leaves a resonant loop");
        return screen.Set.ResonantOutage < 0;
    }
}
