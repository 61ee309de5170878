namespace Spanflow.Certification;

/// <summary>What is asked about the outages at one set of flows, and the answers.</summary>
internal sealed class OutageQuery
{
    private readonly Pair?[] pairs;

    public OutageQuery(double[] flowMw)
    {
        int count = flowMw.Length;
        (FlowMw, pairs) = (flowMw, new Pair?[count]);
        (FloorMw, WorstFlowMw, WorstOutage) = (new double[count], new double[count], new int[count]);
        Array.Fill(WorstOutage, -1);
    }

    public double[] FlowMw { get; }

    /// <summary>A branch's worst flow is exact if it is above this; otherwise it is only known not to be.</summary>
    public double[] FloorMw { get; }

    /// <summary>The flow of largest size after an outage, with its sign; 0 if there is no outage.</summary>
    public double[] WorstFlowMw { get; }

    /// <summary>The outage that causes it; -1 for none.</summary>
    public int[] WorstOutage { get; }

    /// <summary>What a flow after an outage must exceed to change a branch's answer.</summary>
    public double ThresholdMw(int branch) => Math.Max(FloorMw[branch], Math.Abs(WorstFlowMw[branch]));

    /// <summary>Asks for the LODF of an enforced outage on another branch.</summary>
    public Pair Ask(int branch, int outage) => pairs[branch] = new Pair(outage, pairs[branch]);

    public Pair? FirstPair(int branch) => pairs[branch];

    public double FlowAfter(int branch, Pair pair) => FlowMw[branch] + pair.Lodf * FlowMw[pair.Outage];

    /// <summary>Takes an outage as a branch's worst if it is; of equal ones, the first row.</summary>
    public void Offer(int branch, int outage, double lodf)
    {
        double afterMw = FlowMw[branch] + lodf * FlowMw[outage];
        double gainMw = Math.Abs(afterMw) - Math.Abs(WorstFlowMw[branch]);
        if (gainMw > 0 || (gainMw == 0 && (WorstOutage[branch] < 0 || outage < WorstOutage[branch])))
            (WorstFlowMw[branch], WorstOutage[branch]) = (afterMw, outage);
    }

    /// <summary>One LODF asked for, in a list per branch.</summary>
    public sealed class Pair(int outage, Pair? next)
    {
        public int Outage => outage;

        public Pair? Next => next;

        public double Lodf { get; set; }
    }
}
