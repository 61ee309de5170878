namespace Spanflow.Certification;

/// <summary>The enforced outages of a network, and what turns a branch's response to each into an LODF.</summary>
internal sealed class OutageSet
{
    // LODF(l,k) is the response of l to a test of k, times this.
    private readonly double[] scale;
    private readonly Port[] ports;

    public OutageSet(
        Circuit circuit, NetworkEquations equations, DispatchOptions options, CancellationToken cancellationToken)
    {
        (Circuit, ports) = (circuit, equations.Ports);
        Pool = new LanePool(equations, options.Threads ?? Environment.ProcessorCount);
        IsEnforced = new bool[circuit.BranchCount];
        Array.Fill(IsEnforced, options.Outages is null);
        foreach (int row in options.Outages ?? [])
            IsEnforced[row - 1] = true;
        foreach (int row in options.SkippedOutages)
            IsEnforced[row - 1] = false;

        List<int> meshed = [], slots = [];
        for (int branch = 0; branch < circuit.BranchCount; branch++)
        {
            IsEnforced[branch] &= circuit.IsOnLoop(branch);
            if (!circuit.IsOnLoop(branch))
                continue;
            meshed.Add(branch);
            slots.Add(Math.Min(ports[branch].SourcePlus, ports[branch].SourceMinus));
        }

        Meshed = [.. meshed];
        Array.Sort(slots.ToArray(), Meshed);
        Outages = Array.FindAll(Meshed, branch => IsEnforced[branch]);
        scale = new double[circuit.BranchCount];
        Pool.Run(Outages, FindScales, cancellationToken);
        ResonantOutage = Array.FindIndex(scale, double.IsNaN);
    }

    public Circuit Circuit { get; }

    public LanePool Pool { get; }

    public bool[] IsEnforced { get; }

    /// <summary>
    /// The branches on loops, in the order of elimination, in which neighbours share most of a solve.
    /// </summary>
    public int[] Meshed { get; }

    /// <summary>The enforced outages, in the same order.</summary>
    public int[] Outages { get; }

    /// <summary>The first outage that leaves a resonant loop, and so has no LODFs; -1 if none does.</summary>
    public int ResonantOutage { get; }

    /// <summary>Whether a row, which may be any number, is an enforced outage of another branch.</summary>
    public bool Affects(int branch, int outageRow) =>
        outageRow >= 1 && outageRow <= IsEnforced.Length && IsEnforced[outageRow - 1] && outageRow - 1 != branch;

    /// <summary>
    /// A probe for each of the <see cref="Outages"/>, which gives the MW that it moves at these flows.
    /// </summary>
    public Probe[] Probes(double[] flowMw)
    {
        var probes = new Probe[Outages.Length];
        for (int index = 0; index < probes.Length; index++)
        {
            int outage = Outages[index];
            probes[index] = new(ports[outage].ProbePlus, ports[outage].ProbeMinus, scale[outage] * flowMw[outage]);
        }

        return probes;
    }

    /// <summary>The share of an outage's flow that moves to the branch solved for in a lane.</summary>
    public double Lodf(LaneSolver solver, int lane, int outage) => solver.Response(lane, outage) * scale[outage];

    private void FindScales(LaneSolver solver, ReadOnlySpan<int> outages)
    {
        solver.SolveForOwnResponses(outages);
        for (int lane = 0; lane < outages.Length; lane++)
        {
            int outage = outages[lane];
            double detour = (ports[outage].IsTestedByTransfer ? 1 : 0) - solver.Response(lane, outage);
            scale[outage] = Math.Abs(detour) > Tolerances.Singular && double.IsFinite(detour) ? 1 / detour : double.NaN;
        }
    }
}
