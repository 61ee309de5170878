using MathNet.Numerics.LinearAlgebra.Double;
using Spanflow.Sparse;

namespace Spanflow.Harness.Dense;

/// <summary>Splits the columns of A into basic and superbasic ones, [B S], and forms Z = [-B⁻¹S; I].</summary>
internal static class NullSpace
{
    /// <summary>A row that elimination leaves this small repeats earlier ones. Entries are shares of a MW.</summary>
    private const double Dependent = 1e-9;

    /// <summary>By Gauss-Jordan elimination, since MathNet has no factorisation that chooses columns.</summary>
    public static DenseMatrix Of(DenseMatrix a)
    {
        double[][] rows = a.ToRowArrays();
        List<(double[] Row, int Column)> basic = [];
        foreach (double[] row in rows)
        {
            double largest = Vectors.MaxAbs(row);
            if (!(largest > Dependent))
                continue;
            int column = Array.FindIndex(row, entry => Math.Abs(entry) == largest);
            double pivot = row[column];
            foreach (ref double entry in row.AsSpan())
                entry /= pivot;
            foreach (double[] other in rows)
            {
                if (other != row)
                    Vectors.AddScaled(other, -other[column], row);
            }

            basic.Add((row, column));
        }

        int[] superbasic = [.. Enumerable.Range(0, a.ColumnCount).Except(basic.Select(pivot => pivot.Column))];
        var z = new DenseMatrix(a.ColumnCount, superbasic.Length);
        foreach (var (at, column) in superbasic.Index())
        {
            z[column, at] = 1;
            foreach (var pivot in basic)
                z[pivot.Column, at] = -pivot.Row[column];
        }

        return z;
    }
}
