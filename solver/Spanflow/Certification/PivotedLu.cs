using System.Numerics;
using CSparse;
using CSparse.Ordering;
using CSparse.Storage;

namespace Spanflow.Certification;

/// <summary>
/// A sparse LU factorisation, column by column in minimum-degree order. It exchanges rows only where it must: at
/// ties, and where a negative reactance cancels a diagonal. Unlike CSparse's, its factors can be read by many threads.
/// </summary>
internal sealed class PivotedLu
{
    private PivotedLu(int size, int entries)
    {
        (RowSlot, ColumnSlot, InversePivot) = (new int[size], new int[size], new double[size]);
        (Lower, Upper) = (new PackedLines(size, entries), new PackedLines(size, entries));
    }

    public int Size => InversePivot.Length;

    /// <summary>Where each row's right-hand side goes in the vector that is solved in place.</summary>
    public int[] RowSlot { get; }

    /// <summary>Where each column's unknown comes out.</summary>
    public int[] ColumnSlot { get; }

    /// <summary>The columns of L, without its unit diagonal.</summary>
    public PackedLines Lower { get; }

    /// <summary>The rows of U, without its diagonal.</summary>
    public PackedLines Upper { get; private set; }

    public double[] InversePivot { get; }

    /// <summary>Factors a square matrix; null if it is singular.</summary>
    public static PivotedLu? Factor(CompressedColumnStorage<double> matrix, CancellationToken cancellationToken)
    {
        int size = matrix.ColumnCount;
        var lu = new PivotedLu(size, matrix.NonZerosCount);
        int[] order = size > 1 ? AMD.Generate(matrix, ColumnOrdering.MinimumDegreeAtPlusA) : [0];
        for (int step = 0; step < size; step++)
            lu.ColumnSlot[order[step]] = step;
        Array.Fill(lu.RowSlot, -1);

        var column = new ActiveColumn(lu);
        for (int step = 0; step < size; step++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            double largestEntry = column.Load(matrix, order[step], step);
            column.Eliminate();
            if (!column.Pivot(Tolerances.Singular * largestEntry))
                return null;
        }

        for (int entry = 0; entry < lu.Lower.Start[size]; entry++)
            lu.Lower.Index[entry] = lu.RowSlot[lu.Lower.Index[entry]];
        lu.Upper = lu.Upper.Transpose();
        return lu;
    }

    public void Solve(double[] x)
    {
        (int[] start, int[] index, double[] value) = (Lower.Start, Lower.Index, Lower.Value);
        for (int step = 0; step < Size; step++)
        {
            double known = x[step];
            for (int entry = start[step]; entry < start[step + 1]; entry++)
                x[index[entry]] -= value[entry] * known;
        }

        (start, index, value) = (Upper.Start, Upper.Index, Upper.Value);
        for (int step = Size - 1; step >= 0; step--)
        {
            double sum = x[step];
            for (int entry = start[step]; entry < start[step + 1]; entry++)
                sum -= value[entry] * x[index[entry]];
            x[step] = sum * InversePivot[step];
        }
    }

    /// <summary>The column being factored, scattered over the matrix's own rows.</summary>
    private sealed class ActiveColumn(PivotedLu lu)
    {
        private readonly double[] values = new double[lu.Size];
        private readonly bool[] present = new bool[lu.Size];
        private readonly int[] rowOfStep = new int[lu.Size];
        private readonly int[] candidates = new int[lu.Size];

        // One bit per earlier step whose pivot row has an entry here, so that they are applied in order.
        private readonly ulong[] pending = new ulong[lu.Size / 64 + 1];
        private int step, firstPending, candidateCount;

        public double Load(CompressedColumnStorage<double> matrix, int column, int atStep)
        {
            (step, firstPending, candidateCount) = (atStep, atStep, 0);
            double largest = 0;
            for (int entry = matrix.ColumnPointers[column]; entry < matrix.ColumnPointers[column + 1]; entry++)
            {
                Admit(matrix.RowIndices[entry]);
                values[matrix.RowIndices[entry]] = matrix.Values[entry];
                largest = Math.Max(largest, Math.Abs(matrix.Values[entry]));
            }

            return largest;
        }

        public void Eliminate()
        {
            (int[] start, int[] index, double[] value) = (lu.Lower.Start, lu.Lower.Index, lu.Lower.Value);
            (double[] x, bool[] seen) = (values, present);
            for (int word = firstPending / 64; word <= step / 64; word++)
            {
                while (pending[word] != 0)
                {
                    int earlier = 64 * word + BitOperations.TrailingZeroCount(pending[word]);
                    pending[word] &= pending[word] - 1;
                    double known = Take(rowOfStep[earlier]);
                    lu.Upper.Append(earlier, known);
                    for (int entry = start[earlier], end = start[earlier + 1]; entry < end; entry++)
                    {
                        int row = index[entry];
                        if (!seen[row])
                            Admit(row);
                        x[row] -= value[entry] * known;
                    }
                }
            }

            lu.Upper.Close(step);
        }

        /// <summary>Pivots on the row that is first in the ordering among those large enough.</summary>
        public bool Pivot(double noise)
        {
            ReadOnlySpan<int> rows = candidates.AsSpan(0, candidateCount);
            double largest = 0;
            foreach (int row in rows)
                largest = Math.Max(largest, Math.Abs(values[row]));
            if (!(largest > noise && double.IsFinite(largest)))
                return false;

            int chosen = -1;
            foreach (int row in rows)
            {
                bool earlier = chosen < 0 || lu.ColumnSlot[row] < lu.ColumnSlot[chosen];
                if (earlier && Math.Abs(values[row]) >= Tolerances.PivotShare * largest)
                    chosen = row;
            }

            double pivot = Take(chosen);
            (lu.RowSlot[chosen], rowOfStep[step], lu.InversePivot[step]) = (step, chosen, 1 / pivot);
            foreach (int row in rows)
            {
                if (row != chosen)
                    lu.Lower.Append(row, Take(row) / pivot);
            }

            lu.Lower.Close(step);
            return true;
        }

        private void Admit(int row)
        {
            present[row] = true;
            int earlier = lu.RowSlot[row];
            if (earlier < 0)
            {
                candidates[candidateCount++] = row;
                return;
            }

            pending[earlier / 64] |= 1UL << earlier;
            firstPending = Math.Min(firstPending, earlier);
        }

        private double Take(int row)
        {
            double value = values[row];
            (values[row], present[row]) = (0, false);
            return value;
        }
    }
}
