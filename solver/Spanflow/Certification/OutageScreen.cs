using System.Runtime.CompilerServices;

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

    /// <summary>Finds every branch's worst outage exactly, and remembers nothing.</summary>
    public OutageQuery FindAllWorst(double[] flowMw)
    {
        var query = new OutageQuery(flowMw);
        if (!AnswerForBridges(query))
            return query;
        Probe[] probes = set.Probes(flowMw);
        set.Pool.Run(set.Meshed, SolveInFull, CancellationToken.None);
        return query;

        void SolveInFull(LaneSolver solver, ReadOnlySpan<int> branches)
        {
            solver.Solve(branches, set.Outages);
            Scan(query, solver, branches, probes);
        }
    }

    public void Answer(OutageQuery query, CancellationToken cancellationToken)
    {
        if (!AnswerForBridges(query))
            return;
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
        Probe[] probes = open.Length > 0 ? set.Probes(query.FlowMw) : [];
        set.Pool.Run(open, Solve, cancellationToken);

        void Solve(LaneSolver solver, ReadOnlySpan<int> branches)
        {
            solver.Solve(branches, set.Outages);
            if (!Renew(query, solver, branches, factors, growth))
                Scan(query, solver, branches, probes);
        }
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
        return othersMw <= query.ThresholdMw(branch);
    }

    /// <summary>No outage changes the flow on a bridge. False if there is no outage at all.</summary>
    private bool AnswerForBridges(OutageQuery query)
    {
        int anyOutage = Array.IndexOf(set.IsEnforced, true);
        for (int branch = 0; anyOutage >= 0 && branch < query.FlowMw.Length; branch++)
        {
            if (set.Circuit.Islands.IsBridge[branch])
                query.Offer(branch, anyOutage, 0);
        }

        return anyOutage >= 0;
    }

    /// <summary>Remembers the large factors of the branches just solved for. True if those settle them all.</summary>
    private bool Renew(
        OutageQuery query, LaneSolver solver, ReadOnlySpan<int> branches, LargeFactors factors, double growth)
    {
        Span<double> tails = stackalloc double[Lanes.Count];
        for (int lane = 0; lane < branches.Length; lane++)
        {
            double marginMw = query.FloorMw[branches[lane]] - Math.Abs(query.FlowMw[branches[lane]]);
            tails[lane] = MarginShare * Math.Max(0, marginMw) / Math.Max(1, growth);
        }

        factors.Gather(solver, branches, tails);
        bool settled = true;
        for (int lane = 0; lane < branches.Length; lane++)
        {
            for (OutageQuery.Pair? pair = query.FirstPair(branches[lane]); pair is not null; pair = pair.Next)
                pair.Lodf = set.Lodf(solver, lane, pair.Outage);
            settled &= BoundWorst(query, branches[lane], factors, growth);
        }

        return settled;
    }

    /// <summary>Offers every outage that takes a branch just solved for past its floor and its worst so far.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scan(OutageQuery query, LaneSolver solver, ReadOnlySpan<int> branches, Probe[] probes)
    {
        Span<double> flows = stackalloc double[Lanes.Count], bounds = stackalloc double[Lanes.Count];
        for (int lane = 0; lane < branches.Length; lane++)
            (flows[lane], bounds[lane]) = (query.FlowMw[branches[lane]], query.ThresholdMw(branches[lane]));
        for (int index = 0; (index = solver.Skim(probes, index, flows, bounds)) < probes.Length; index++)
        {
            (int plus, int minus, double gain) = probes[index];
            int outage = set.Outages[index];
            for (int lane = 0; lane < branches.Length; lane++)
            {
                double afterMw = flows[lane] + gain * solver.Difference(lane, plus, minus);
                if (Math.Abs(afterMw) <= bounds[lane] || outage == branches[lane])
                    continue;
                query.Offer(branches[lane], outage, set.Lodf(solver, lane, outage));
                bounds[lane] = Math.Abs(afterMw);
            }
        }
    }
}
