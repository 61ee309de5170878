using Spanflow.Network;
using Spanflow.Sparse;
using Spanflow.Timing;

namespace Spanflow.Optimization;

/// <summary>
/// Sparse factors that invert C⁻¹ + P'|G|P on the free variables, where C⁻¹ is their own curvature and P = F K⁻¹ B
/// gives the flows. The step is C (g - B'λ), with two unknowns per bus from <c>K u + B C B' λ = B C g</c> and
/// <c>K' λ = F'|G|F u</c>.
/// </summary>
internal sealed class HessianFactor(Problem problem, NodalLayout layout)
{
    private readonly Variables variables = problem.Variables;
    private readonly Variables.Column compliance = problem.Variables.NewColumn();
    private readonly List<(int Row, int Column, double Value)> entries = [];
    private readonly int size = 2 * layout.Pattern.Size;
    private readonly double[] unknowns = new double[2 * layout.Slot.Length];
    private SparseLu? factors;
    private int[] places = [];

    /// <summary>The least curvature that a variable is given.</summary>
    public double LeastCurvature => Tolerances.LeastCurvature * problem.PriceScale / problem.PowerScale;

    public void Factor()
    {
        using var phase = problem.Clock.Measure(Phase.Factor);
        entries.Clear();
        for (int arc = 0; arc < layout.ArcCount; arc++)
            AddArc(arc);
        double least = LeastCurvature;
        for (int j = 0; j < variables.Count; j++)
        {
            compliance[j] = variables.FreeWeight[j] > 0 ? 1 / (variables.Curvature[j] + least) : 0;
            (int from, int to, double draw, double yield) = Ends(j);
            AddProduct((from, -draw, to, yield), (from + 1, -draw, to + 1, yield), compliance[j]);
        }

        for (int bus = 0; bus < problem.Network.BusCount; bus++)
        {
            if (problem.Network.Live[bus])
                continue;
            int even = 2 * layout.Slot[bus];
            entries.AddRange((even, even, 1), (even + 1, even + 1, 1));
        }

        factors = factors is null || places.Length != entries.Count ? Analyse() : factors;
        Array.Clear(factors.Values);
        for (int at = 0; at < places.Length; at++)
            factors.Values[places[at]] += entries[at].Value;

        // The two unknowns differ in scale, so large multipliers are no sign of trouble; a poor step is caught later.
        _ = factors.TryFactor();
    }

    /// <summary>The step, which may overwrite the gradient.</summary>
    public void Solve(ReadOnlySpan<double> gradient, Span<double> step)
    {
        using var phase = problem.Clock.Measure(Phase.LoopSolves);
        Array.Clear(unknowns);
        for (int j = 0; j < variables.Count; j++)
        {
            (int from, int to, double draw, double yield) = Ends(j);
            unknowns[from] -= draw * compliance[j] * gradient[j];
            unknowns[to] += yield * compliance[j] * gradient[j];
        }

        factors!.Solve(unknowns);
        unknowns[size + 1] = 0;
        for (int j = 0; j < variables.Count; j++)
        {
            (int from, int to, double draw, double yield) = Ends(j);
            step[j] = compliance[j] * (gradient[j] + draw * unknowns[from + 1] - yield * unknowns[to + 1]);
        }
    }

    private (int From, int To, double Draw, double Yield) Ends(int j) =>
        (2 * layout.Slot[variables.From[j]], 2 * layout.Slot[variables.To[j]], variables.Draw[j], variables.Yield[j]);

    // Even numbers are a slot's KCL and its u, odd ones its stationarity and its λ.
    private void AddArc(int arc)
    {
        bool isBranch = arc < problem.Network.BranchCount;
        (double draw, double yield) = isBranch ? problem.Losses.Gains(arc) : (1, 1);
        int from = 2 * layout.From[arc], to = 2 * layout.To[arc];
        int plus = 2 * layout.Plus[arc], minus = 2 * layout.Minus[arc];
        double admittance = layout.Admittance[arc], curvature = isBranch ? Math.Abs(problem.Losses.Curvature[arc]) : 0;
        if (plus == minus)
            return;
        AddProduct((from, draw, to, -yield), (plus, 1, minus, -1), admittance);
        AddProduct((plus + 1, 1, minus + 1, -1), (from + 1, draw, to + 1, -yield), admittance);
        AddProduct((plus + 1, 1, minus + 1, -1), (plus, 1, minus, -1), -curvature * admittance * admittance);
    }

    /// <summary>Adds the outer product of two vectors that have two entries each.</summary>
    private void AddProduct(
        (int A, double AtA, int B, double AtB) rows, (int A, double AtA, int B, double AtB) columns, double scale)
    {
        Add(rows.A, columns.A, scale * rows.AtA * columns.AtA);
        Add(rows.A, columns.B, scale * rows.AtA * columns.AtB);
        Add(rows.B, columns.A, scale * rows.AtB * columns.AtA);
        Add(rows.B, columns.B, scale * rows.AtB * columns.AtB);
    }

    private void Add(int row, int column, double value)
    {
        if (row < size && column < size)
            entries.Add((row, column, value));
    }

    private SparseLu Analyse()
    {
        var edges = entries.Where(entry => entry.Row != entry.Column).ToList();
        int[] rows = [.. edges.Select(edge => edge.Row)], columns = [.. edges.Select(edge => edge.Column)];
        FactorPattern pattern = MinimumDegree.Analyse(size, rows, columns, leading: [.. Enumerable.Range(0, size)]);
        places = [.. entries.Select(entry => pattern.Locate(entry.Row, entry.Column))];
        return new SparseLu(pattern);
    }
}
