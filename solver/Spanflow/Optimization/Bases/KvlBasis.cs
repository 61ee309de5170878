using Spanflow.Network;
using Spanflow.Sparse;
using Spanflow.Timing;

namespace Spanflow.Optimization;

/// <summary>
/// The basis with KVL. The sparse factors of the network eliminate every flow, which leaves a small dense border: one
/// row for each island's balance, and one for each limit that binds.
/// </summary>
internal sealed class KvlBasis : Basis
{
    /// <summary>
    /// A dense product takes this many entries in the time that a network solve takes per arc and factor entry.
    /// </summary>
    private const int DenseSpeed = 4;

    /// <summary>
    /// Limits are admitted a wide solve at a time, or a few once there are many rows: most are released again.
    /// </summary>
    private const int RowsPerFurtherSolve = 256;

    private readonly KvlFlows flows;
    private readonly Border border;
    private readonly NodalLayout layout;
    private readonly double[] byArc;
    private readonly int islands;
    private FlowLimit[] rows;
    private ExactPreconditioner? exact;
    private double[] byRow = [];
    private bool hasEntries;

    public KvlBasis(Problem problem, NodalFactor lossless)
        : base(problem)
    {
        flows = new KvlFlows(problem, lossless);
        layout = lossless.Layout;
        islands = problem.Network.Tree.References.Count;
        border = new Border(Variables, flows.Count, problem.Clock);
        byArc = new double[layout.ArcCount];
        rows = new FlowLimit[islands];
        for (int island = 0; island < islands; island++)
            Add(new FlowLimit(problem.Network.BranchCount + island, Direction: -1, Bound: 0));
    }

    public override double[] Flow => flows.Flow;

    private LossExpansion Losses => Problem.Losses;

    public override bool IsInequality(int row) => row >= islands;

    public override bool Linearise()
    {
        if (Losses.IsActive && !flows.Refactor())
            return false;
        if (Losses.IsActive || !hasEntries)
        {
            WriteEntries(0);
            border.Invalidate();
        }

        hasEntries = true;
        flows.Restore();
        UpdateFlows();
        return true;
    }

    public override void UpdateFlows()
    {
        flows.Follow();
        for (int row = 0; row < RowCount; row++)
            Residuals[row] = rows[row].Excess(Flow, Variables);
    }

    public override bool AdmitViolated(double tolerance)
    {
        using var phase = Problem.Clock.Measure(Phase.Pricing);
        int first = RowCount, most = Lanes.Count * (1 + first / RowsPerFurtherSolve);
        Arrays.Reserve(ref rows, first + most);
        int count = Problem.Watchlist.FindViolated(Flow, tolerance, intact: true, rows.AsSpan(first, most));
        for (int row = first; row < first + count; row++)
            Add(rows[row]);
        WriteEntries(first);
        while (RowCount - first > 1 && ReleaseImplied(first))
        {
        }

        return count > 0;
    }

    public override void Release(int row)
    {
        border.RemoveRow(row);
        base.Release(row);
        rows[row] = rows[RowCount];
    }

    public override void Multiply(ReadOnlySpan<double> x, double scale, Span<double> product)
    {
        using var phase = Problem.Clock.Measure(Phase.StepLength);
        if (!NetworkIsQuicker(flows.Count) || !NetworkIsQuicker(flows.Count - x[..flows.Count].Count(0)))
        {
            border.Multiply(x, scale, product);
            return;
        }

        Array.Clear(byArc);
        flows.AddFlows(x, byArc);
        for (int row = 0; row < RowCount; row++)
        {
            double overload = rows[row].Overload == Variables.None ? 0 : x[rows[row].Overload];
            product[row] += scale * (overload - rows[row].Direction * rows[row].Flow(byArc));
        }
    }

    public override void MultiplyTransposed(ReadOnlySpan<double> y, Span<double> x, bool freeOnly = false)
    {
        using var phase = Problem.Clock.Measure(Phase.Pricing);
        if (!NetworkIsQuicker(flows.Count)
            || (freeOnly && !NetworkIsQuicker(Variables.Length - Variables.FreeWeight.Span.Count(0))))
        {
            border.MultiplyTransposed(y, x, freeOnly);
            return;
        }

        Array.Clear(byArc);
        AddRowWorth(y);
        flows.PullBack(byArc, x);
        border.PriceOverloads(y, x);
    }

    public override void Solve(Span<double> rows) => border.Solve(rows);

    public override void PushForward(ReadOnlySpan<double> change, Span<double> flowChange)
    {
        flowChange.Clear();
        flows.AddFlows(change, flowChange);
    }

    public override void PullBack(ReadOnlySpan<double> flowGradient, Span<double> gradient) =>
        flows.PullBack(flowGradient, gradient);

    public override ExactPreconditioner FactorReducedHessian()
    {
        exact ??= new ExactPreconditioner(this, new HessianFactor(Problem, layout));
        exact.Factor();
        return exact;
    }

    // A unit's power crosses the branches at its bus side by side, and then about one average branch more.
    public override void EstimateLossCurvature(Span<double> curvature)
    {
        double mean = 0;
        foreach (double branch in Losses.Curvature)
            mean += Math.Abs(branch) / Losses.Curvature.Length;
        for (int j = 0; j < flows.Count; j++)
        {
            double inverse = 0;
            foreach (int branch in Problem.Network.BranchesAt(Variables.To[j]))
                inverse += 1 / Math.Abs(Losses.Curvature[branch]);
            curvature[j] = mean + (inverse > 0 ? 1 / inverse : 0);
        }

        curvature[flows.Count..].Clear();
    }

    public override void UpdatePrices()
    {
        Array.Clear(byArc);
        if (Losses.IsActive)
        {
            Losses.Gradient(Flow, byArc);
            Vectors.Combine(byArc, -1, 0, byArc);
        }

        AddRowWorth(Multipliers);
        ByBus(flows.WorthBySlot(byArc), BusPrice);
    }

    public override double[] MarginalLosses()
    {
        PowerNetwork network = Problem.Network;
        var supply = new double[network.BusCount];

        // The factors are those of the losses' centre. The second pass corrects for the way from there to the flows.
        for (int pass = 0; pass < 2; pass++)
        {
            for (int branch = 0; branch < network.BranchCount; branch++)
            {
                double marginal = network.LossFactor[branch] * (Losses.Centre[branch] - Flow[branch]);
                byArc[branch] = marginal * (supply[network.From[branch]] + supply[network.To[branch]]);
            }

            byArc.AsSpan(network.BranchCount).Fill(1);
            ByBus(flows.WorthBySlot(byArc), supply);
        }

        foreach (ref double factor in supply.AsSpan())
            factor -= 1;
        return supply;
    }

    public override List<PricedLimit> BindingLimits()
    {
        var binding = new List<PricedLimit>(RowCount);
        for (int row = islands; row < RowCount; row++)
            binding.Add(new(rows[row], Multipliers[row]));
        return binding;
    }

    public override void Inherit(List<PricedLimit> binding, ReadOnlySpan<double> busPrice, ReadOnlySpan<double> flow)
    {
        for (int island = 0; island < islands; island++)
            Multipliers[island] = busPrice[Problem.Network.Tree.References[island]];
        foreach ((FlowLimit limit, double multiplier) in binding)
        {
            Add(Problem.Watchlist.WithOverload(limit));
            Multipliers[^1] = multiplier;
        }
    }

    private bool NetworkIsQuicker(int columns) =>
        (long)columns * RowCount > DenseSpeed * (layout.Pattern.Entries + layout.ArcCount);

    /// <summary>
    /// Lets go of the new rows that meeting the other new ones would meet anyway; true if there were any.
    /// </summary>
    private bool ReleaseImplied(int first)
    {
        Arrays.Reserve(ref byRow, RowCount);
        Span<double> dy = byRow.AsSpan(0, RowCount);
        Residuals.CopyTo(dy);
        border.Solve(dy, first);
        for (int row = dy.Length - 1; row >= first; row--)
        {
            if (dy[row] < 0)
                Release(row);
        }

        return RowCount < dy.Length;
    }

    private void Add(FlowLimit limit)
    {
        AddRows(1);
        Arrays.Reserve(ref rows, RowCount);
        (rows[RowCount - 1], Residuals[^1]) = (limit, limit.Excess(Flow, Variables));
        border.AddRow(limit.Overload);
    }

    private void WriteEntries(int firstRow)
    {
        for (int row = firstRow; row < RowCount; row += Lanes.Count)
        {
            ReadOnlySpan<FlowLimit> limits = rows.AsSpan(row, Math.Min(Lanes.Count, RowCount - row));
            flows.Sensitivities(limits, border.EntriesFrom(row), border.Stride);
        }
    }

    private void AddRowWorth(ReadOnlySpan<double> y)
    {
        for (int row = 0; row < RowCount; row++)
        {
            byArc[rows[row].Branch] -= rows[row].Direction * y[row];
            if (rows[row].IsAfterOutage)
                byArc[rows[row].Outage] -= rows[row].Direction * rows[row].Lodf * y[row];
        }
    }

    private void ByBus(ReadOnlySpan<double> bySlot, Span<double> byBus)
    {
        for (int bus = 0; bus < byBus.Length; bus++)
            byBus[bus] = bySlot[layout.Slot[bus]];
    }
}
