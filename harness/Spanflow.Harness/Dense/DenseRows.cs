using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;
using MathNet.Numerics.LinearAlgebra.Factorization;
using Spanflow.Network;
using Spanflow.Optimization;

namespace Spanflow.Harness.Dense;

/// <summary>
/// The matrix A of the binding rows, and the Cholesky factor of A W A', which serves until a row or a weight changes.
/// </summary>
internal sealed class DenseRows(Variables variables, DenseFlows flows)
{
    /// <summary>How much the regularisation grows when rounding has outweighed it.</summary>
    private const double FloorGrowth = 10;

    private readonly List<(FlowLimit Limit, double[] Entries)> rows = [];
    private DenseMatrix? transposed;
    private Cholesky<double>? normal;
    private double[] factoredWeight = [];

    public FlowLimit this[int row] => rows[row].Limit;

    private DenseMatrix Transposed => transposed?.RowCount == variables.Length ? transposed : transposed = Assemble();

    /// <summary>Adds a row, whose entries are found when they are first needed.</summary>
    public void Add(FlowLimit limit)
    {
        rows.Add((limit, []));
        (transposed, normal) = (null, null);
    }

    /// <summary>The last row takes the number of the one removed.</summary>
    public void Remove(int row)
    {
        rows[row] = rows[^1];
        rows.RemoveAt(rows.Count - 1);
        (transposed, normal) = (null, null);
    }

    /// <summary>Call when B has changed.</summary>
    public void Invalidate()
    {
        for (int row = 0; row < rows.Count; row++)
            rows[row] = (rows[row].Limit, []);
        (transposed, normal) = (null, null);
    }

    /// <summary>Adds what a row with this multiplier pays for a MW on each arc.</summary>
    public void AddWorth(int row, double multiplier, Span<double> arcWorth)
    {
        FlowLimit limit = this[row];
        arcWorth[limit.Branch] -= limit.Direction * multiplier;
        if (limit.IsAfterOutage)
            arcWorth[limit.Outage] -= limit.Direction * limit.Lodf * multiplier;
    }

    public double[] Multiply(ReadOnlySpan<double> x) =>
        Transposed.TransposeThisAndMultiply(new DenseVector(x.ToArray())).AsArray();

    public double[] MultiplyTransposed(ReadOnlySpan<double> y) => (Transposed * new DenseVector(y.ToArray())).Values;

    /// <summary>The variables that are between their bounds.</summary>
    public int[] Free() => [.. Enumerable.Range(0, variables.Count).Where(j => variables.FreeWeight[j] > 0)];

    /// <summary>Some columns of A.</summary>
    public DenseMatrix Columns(int[] chosen)
    {
        DenseMatrix all = Transposed;
        return DenseMatrix.Create(rows.Count, chosen.Length, (row, at) => all.At(chosen[at], row));
    }

    public double[] Solve(ReadOnlySpan<double> byRow)
    {
        if (normal is null || !variables.FreeWeight.Span.SequenceEqual(factoredWeight))
            normal = Factor();
        return normal.Solve(new DenseVector(byRow.ToArray())).AsArray();
    }

    private DenseMatrix Assemble()
    {
        var matrix = new DenseMatrix(variables.Length, rows.Count);
        for (int row = 0; row < rows.Count; row++)
        {
            if (rows[row].Entries.Length == 0)
            {
                var arcWorth = new double[flows.Flow.Length];
                AddWorth(row, 1, arcWorth);
                rows[row] = (this[row], flows.PullBack(arcWorth));
            }

            rows[row].Entries.CopyTo(matrix.Values, row * matrix.RowCount);
            if (this[row].Overload != Variables.None)
                matrix[this[row].Overload, row] = 1;
        }

        return matrix;
    }

    private Cholesky<double> Factor()
    {
        factoredWeight = variables.FreeWeight.Span.ToArray();
        int[] free = Free();
        DenseMatrix scaled = Columns(free);
        scaled.MapIndexedInplace((_, at, entry) => entry * Math.Sqrt(factoredWeight[free[at]]));
        Matrix<double> product = scaled.TransposeAndMultiply(scaled);
        double floor = Tolerances.Regularisation * variables.LinearWeight;
        for (; double.IsFinite(floor); floor *= FloorGrowth)
        {
            if (Definite.Factor(product + DiagonalMatrix.Create(rows.Count, rows.Count, _ => floor)) is { } factor)
                return factor;
        }

        throw new ArithmeticException("The binding rows are not finite.");
    }
}
