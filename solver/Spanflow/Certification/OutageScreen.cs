namespace Spanflow.Certification;

/// <summary>
/// Finds each branch's worst outage. One solve gives a branch's LODFs for all outages; its largest are remembered,
/// so that at later flows most branches are settled by a bound and need no solve.
/// </summary>
internal sealed class OutageScreen(OutageSet set)
{
    // Factors are remembered until they could fill this share of a branch's margin, which leaves room for change.
    private const double MarginShare = 0.25;

    // Once flows have outgrown their sizes and this share of the branches needs a solve, all are solved afresh.
    private const double RenewalShare = 0.25;

    private LargeFactors? memory;

    public OutageSet Set => set;

    /// <summary>How many branches the last query had to solve for.</summary>
    public int SolvedBranches { get; private set; }

    public void Answer(OutageQuery query, CancellationToken cancellationToken)
    {
        if (set.Outages.Length == 0)
            return;
        int anyOutage = Array.IndexOf(set.IsEnforced, true);
        for (int branch = 0; branch < query.FlowMw.Length; branch++)
        {
            if (set.Circuit.Islands.IsBridge[branch])
                query.Offer(branch, anyOutage, 0);
        }

        LargeFactors factors = memory ??= new LargeFactors(set, query.FlowMw);
        double growth = factors.Growth(query.FlowMw);
        int[] open = Array.FindAll(set.Meshed, branch => !Settle(query, branch, factors, growth));
        if (growth > 1 && open.Length > RenewalShare * set.Meshed.Length)
        {
            memory = null;
            Answer(query, cancellationToken);
            return;
        }

        SolvedBranches = open.Length;
        set.Pool.Run(open, (solver, branches) => Solve(query, solver, branches, factors, growth), cancellationToken);
    }

    /// <summary>Answers for a branch from the remembered factors, if they suffice.</summary>
    private static bool Settle(OutageQuery query, int branch, LargeFactors factors, double growth)
    {
        for (OutageQuery.Pair? pair = query.FirstPair(branch); pair is not null; pair = pair.Next)
        {
            int at = factors.Outages(branch).IndexOf(pair.Outage);
            if (at < 0)
                return false;
            pair.Lodf = factors.Factors(branch)[at];
        }

        return double.IsPositiveInfinity(query.FloorMw[branch]) || BoundWorst(query, branch, factors, growth);
    }

    private static bool BoundWorst(OutageQuery query, int branch, LargeFactors factors, double growth)
    {
        ReadOnlySpan<int> outages = factors.Outages(branch);
        ReadOnlySpan<double> lodfs = factors.Factors(branch);
        for (int index = 0; index < outages.Length; index++)
            query.Offer(branch, outages[index], lodfs[index]);
        double othersMw = Math.Abs(query.FlowMw[branch]) + growth * factors.TailMw(branch);
        return othersMw < Math.Max(query.FloorMw[branch], Math.Abs(query.WorstFlowMw[branch]));
    }

    private void Solve(
        OutageQuery query, LaneSolver solver, ReadOnlySpan<int> branches, LargeFactors factors, double growth)
    {
        solver.Solve(branches);
        Span<double> tails = stackalloc double[Lanes.Count];
        for (int lane = 0; lane < branches.Length; lane++)
        {
            double marginMw = query.FloorMw[branches[lane]] - Math.Abs(query.FlowMw[branches[lane]]);
            tails[lane] = MarginShare * Math.Max(0, marginMw) / Math.Max(1, growth);
        }

        factors.Gather(solver, branches, tails);
        for (int lane = 0; lane < branches.Length; lane++)
        {
            int branch = branches[lane];
            for (OutageQuery.Pair? pair = query.FirstPair(branch); pair is not null; pair = pair.Next)
                pair.Lodf = set.Lodf(solver, lane, pair.Outage);
            if (BoundWorst(query, branch, factors, growth))
                continue;
            foreach (int outage in set.Outages)
            {
                if (outage != branch)
                    query.Offer(branch, outage, set.Lodf(solver, lane, outage));
            }
        }
    }
}
