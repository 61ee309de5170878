using Spanflow.Network;

namespace Spanflow.Optimization;

/// <summary>
/// Units and DC links as variables. Each is an offer, numbered units first: its output is an anchor, the feasible
/// value nearest zero, plus one variable per segment of its cost. A lossy link has separate segments each way.
/// </summary>
internal sealed class Offers
{
    private readonly Variables variables;
    private readonly int[] first;
    private readonly double[] anchor;
    private readonly double costWeight;
    private CostSegment[] segments = new CostSegment[1];

    public Offers(Case grid, PowerNetwork network, Variables variables, double costWeight)
    {
        (this.variables, this.costWeight, UnitCount) = (variables, costWeight, grid.Generators.Length);
        (first, anchor) = (new int[UnitCount + grid.DcLinks.Length + 1], new double[UnitCount + grid.DcLinks.Length]);
        FixedInjection = new double[network.BusCount + 1];
        for (int index = 0; index < UnitCount; index++)
        {
            (Generator unit, int bus) = (grid.Generators[index], grid.Terminals.GeneratorBus[index]);
            if (unit.InService && network.Live[bus])
                Add(index, network.Ground, bus, (unit.MinMw, unit.MaxMw), unit.Cost, lossFraction: 0);
            first[index + 1] = variables.Count;
        }

        for (int index = 0; index < grid.DcLinks.Length; index++)
        {
            DcLink link = grid.DcLinks[index];
            int from = grid.Terminals.LinkFrom[index], to = grid.Terminals.LinkTo[index];
            if (link.InService && network.Live[from] && network.Live[to])
            {
                Add(UnitCount + index, from, to, (link.MinMw, link.MaxMw), link.Cost, link.LossFraction);
                FixedInjection[to] -= link.FixedLossMw;
            }

            first[UnitCount + index + 1] = variables.Count;
        }
    }

    public int Count => anchor.Length;

    public int UnitCount { get; }

    /// <summary>How many variables, from the first on, belong to units.</summary>
    public int UnitVariables => first[UnitCount];

    /// <summary>What the anchors and the links' fixed losses put into each bus.</summary>
    public double[] FixedInjection { get; }

    public (int First, int End) VariablesOf(int offer) => (first[offer], first[offer + 1]);

    public double[] Outputs()
    {
        double[] output = anchor[..];
        for (int offer = 0; offer < output.Length; offer++)
        {
            for (int j = first[offer]; j < first[offer + 1]; j++)
                output[offer] += variables.Value[j];
        }

        return output;
    }

    /// <summary>
    /// Fills each offer's segments, from the anchor outwards, as near to the given output as they reach.
    /// </summary>
    public void MoveTo(ReadOnlySpan<double> output)
    {
        for (int offer = 0; offer < Count; offer++)
        {
            double rest = output[offer] - anchor[offer];
            for (int step = 0; step < first[offer + 1] - first[offer]; step++)
            {
                int j = output[offer] > anchor[offer] ? first[offer] + step : first[offer + 1] - 1 - step;
                rest -= variables.Value[j] = Math.Clamp(rest, variables.Lower[j], variables.Upper[j]);
            }
        }
    }

    private void Add(int offer, int from, int to, (double Min, double Max) range, Cost? cost, double lossFraction)
    {
        double held = anchor[offer] = Math.Clamp(0, range.Min, range.Max), start = range.Min;
        FixedInjection[from] -= held;
        FixedInjection[to] += held - lossFraction * Math.Abs(held);
        int count = CostSegments.Of(cost, ref segments);
        foreach (CostSegment segment in segments.AsSpan(0, count))
        {
            double end = Math.Min(segment.EndMw, range.Max);
            if (lossFraction > 0 && start < 0 && end > 0)
                AddSegment(segment, 0);
            if (end > start)
                AddSegment(segment, end);
        }

        void AddSegment(CostSegment segment, double end)
        {
            double origin = Math.Clamp(held, start, end);
            double slope = costWeight * (segment.Slope + segment.Curvature * origin);
            int j = variables.Add(start - origin, end - origin, slope);
            variables.Curvature[j] = costWeight * segment.Curvature;
            variables.Connect(j, from, to, end > 0 ? 1 - lossFraction : 1 + lossFraction);
            start = end;
        }
    }
}
