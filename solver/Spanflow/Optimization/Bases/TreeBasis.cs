using Spanflow.Network;
using Spanflow.Sparse;
using Spanflow.Timing;

namespace Spanflow.Optimization;

/// <summary>
/// The basis without KVL. Every branch is a variable, the rows are KCL at each bus, and A W A' is as sparse as the
/// network. Limits after outages follow as further rows, each with a variable for its spare room.
/// </summary>
internal sealed class TreeBasis : Basis
{
    /// <summary>New rows cost a new ordering of the whole matrix, so they come many at a time.</summary>
    private const int RowsPerAdmission = 1024;

    private readonly PowerNetwork network;
    private readonly int firstBranch;
    private readonly int endBranch;
    private readonly int[] variableOf;
    private readonly int busRows;
    private readonly List<(FlowLimit Limit, int Room)> limits = [];
    private readonly FlowLimit[] violated;
    private readonly NormalMatrix normal;
    private readonly TreePivots pivots;

    public TreeBasis(Problem problem)
        : base(problem)
    {
        (network, firstBranch, busRows) = (problem.Network, Variables.Count, problem.Network.BusCount + 1);
        (Flow, variableOf) = (new double[network.BranchCount], new int[network.BranchCount]);
        Watchlist watchlist = problem.Watchlist;
        BranchLimits bounds = watchlist.IntactLimitsAreHard ? watchlist.Limits : new BranchLimits(network);
        for (int branch = 0; branch < network.BranchCount; branch++)
        {
            if (!network.Closed[branch])
                continue;
            variableOf[branch] = Variables.Add(bounds.Lower[branch], bounds.Upper[branch], 0);
            Variables.Connect(variableOf[branch], network.From[branch], network.To[branch], 1, branch);
        }

        (endBranch, violated) = (Variables.Count, new FlowLimit[Math.Min(RowsPerAdmission, network.BranchCount)]);
        AddRows(busRows);
        normal = new NormalMatrix(Variables, problem.Clock);
        pivots = new TreePivots(this, normal);
    }

    public override double[] Flow { get; }

    public override bool HasDiagonalHessian => true;

    private LossExpansion Losses => Problem.Losses;

    public override bool Linearise()
    {
        for (int j = firstBranch; j < endBranch; j++)
            (Variables.Draw[j], Variables.Yield[j]) = Losses.Gains(Variables.Branch[j]);
        WriteMatrix();
        UpdateFlows();
        return true;
    }

    public override void UpdateFlows()
    {
        using var phase = Problem.Clock.Measure(Phase.TreeSweeps);
        Problem.Demand.CopyTo(Residuals);
        for (int j = firstBranch; j < endBranch; j++)
        {
            int branch = Variables.Branch[j];
            double constant = Losses.HalfLoss(branch, 0);
            Flow[branch] = Variables.Value[j];
            Residuals[network.From[branch]] += constant;
            Residuals[network.To[branch]] += constant;
        }

        for (int at = 0; at < limits.Count; at++)
            Residuals[busRows + at] = -limits[at].Limit.Bound;
        Multiply(Variables.Value, -1, Residuals);
        Residuals[network.Ground] = 0;
    }

    public override bool AdmitViolated(double tolerance)
    {
        int count = Problem.Watchlist.FindViolated(Flow, tolerance, !Problem.Watchlist.IntactLimitsAreHard, violated);
        if (count == 0)
            return false;
        foreach (FlowLimit limit in violated.AsSpan(0, count))
            Add(limit);
        WriteMatrix();
        UpdateFlows();
        return true;
    }

    public override bool Reconnect() => pivots.Run();

    public override void UpdatePrices() => Multipliers[..BusPrice.Length].CopyTo(BusPrice);

    public override void Multiply(ReadOnlySpan<double> x, double scale, Span<double> rows) =>
        normal.Multiply(x, scale, rows);

    public override void MultiplyTransposed(ReadOnlySpan<double> rows, Span<double> x, bool freeOnly = false) =>
        normal.MultiplyTransposed(rows, x);

    public override void Solve(Span<double> rows) => normal.Solve(rows);

    public override void PushForward(ReadOnlySpan<double> change, Span<double> flowChange)
    {
        ReadOnlySpan<int> branch = Variables.Branch;
        for (int j = firstBranch; j < endBranch; j++)
            flowChange[branch[j]] = change[j];
    }

    public override void PullBack(ReadOnlySpan<double> flowGradient, Span<double> gradient)
    {
        gradient.Clear();
        ReadOnlySpan<int> branch = Variables.Branch;
        for (int j = firstBranch; j < endBranch; j++)
            gradient[j] = flowGradient[branch[j]];
    }

    public override void EstimateLossCurvature(Span<double> curvature)
    {
        for (int j = firstBranch; j < endBranch; j++)
            curvature[j] = Math.Abs(Losses.Curvature[Variables.Branch[j]]);
    }

    public override List<PricedLimit> BindingLimits()
    {
        var binding = new List<PricedLimit>();
        for (int j = firstBranch; j < endBranch; j++)
        {
            double gain = Variables.Price[j] - Variables.LossGradient[j], flow = Variables.Value[j];
            int direction = flow >= Variables.Upper[j] ? 1 : flow <= Variables.Lower[j] ? -1 : 0;
            if (direction != 0)
                binding.Add(new(new FlowLimit(Variables.Branch[j], direction, direction * flow), direction * gain));
        }

        for (int at = 0; at < limits.Count; at++)
        {
            if (Variables.Value[limits[at].Room] <= 0)
                binding.Add(new(limits[at].Limit, Multipliers[busRows + at]));
        }

        return binding;
    }

    public override void Inherit(List<PricedLimit> binding, ReadOnlySpan<double> busPrice, ReadOnlySpan<double> flow)
    {
        busPrice.CopyTo(Multipliers);
        for (int j = firstBranch; j < endBranch; j++)
            Variables.Value[j] = flow[Variables.Branch[j]];
        foreach ((FlowLimit limit, double multiplier) in binding.Where(row => row.Limit.IsAfterOutage))
        {
            Add(Problem.Watchlist.WithOverload(limit));
            Multipliers[^1] = multiplier;
        }
    }

    private void Add(FlowLimit limit)
    {
        limits.Add((limit, Variables.Add(0, double.PositiveInfinity, 0)));
        AddRows(1);
    }

    private void WriteMatrix()
    {
        using var phase = Problem.Clock.Measure(Phase.Factor);
        for (int j = 0; j < endBranch; j++)
        {
            (int from, int to) = (Variables.From[j], Variables.To[j]);
            if (from != network.Ground && from != to)
                normal.Write(from, j, -Variables.Draw[j]);
            normal.Write(to, j, Variables.Yield[j] - (from == to ? Variables.Draw[j] : 0));
        }

        // overload - room - direction * flow = -bound
        for (int at = 0; at < limits.Count; at++)
        {
            (FlowLimit limit, int room) = limits[at];
            normal.Write(busRows + at, variableOf[limit.Branch], -limit.Direction);
            if (limit.IsAfterOutage)
                normal.Write(busRows + at, variableOf[limit.Outage], -limit.Direction * limit.Lodf);
            normal.Write(busRows + at, limit.Overload, 1);
            normal.Write(busRows + at, room, -1);
        }

        normal.Finish(RowCount);
    }
}
