namespace Spanflow.Sparse;

/// <summary>
/// The factor R'R of a small dense matrix that gains and loses rows and terms of rank one, each in quadratic time.
/// The matrix must exceed <see cref="Floor"/> times the identity.
/// </summary>
internal sealed class DenseCholesky
{
    /// <summary>Rows factored between two updates of the rest; so many stay in the first-level cache, tile by tile.</summary>
    public const int Panel = 32;

    private double[] upper = [];
    private double[] spare = [];

    public int Size { get; private set; }

    /// <summary>The distance between rows, with room for <see cref="OuterProducts"/> to run past the last.</summary>
    public int Stride { get; private set; }

    public double Floor { get; private set; }

    /// <summary>Starts again from the floor times the identity. Add the terms, then call <see cref="Factor"/>.</summary>
    public void Reset(int size, double floor)
    {
        Size = 0;
        Reserve(size);
        (Size, Floor) = (size, floor);
        upper.AsSpan(0, (size + OuterProducts.Tile) * Stride).Clear();
        for (int i = 0; i < size; i++)
            Row(i)[0] = floor;
    }

    /// <summary>Adds v v' for each of the vectors, which lie <see cref="Stride"/> apart.</summary>
    public void AddTerms(ReadOnlySpan<double> vectors, int count) => OuterProducts.Add(upper, Stride, 0, Size, 1, vectors, count);

    public void Factor()
    {
        for (int first = 0; first < Size; first += Panel)
        {
            int end = Math.Min(first + Panel, Size);
            for (int i = first; i < end; i++)
            {
                Span<double> row = Row(i);
                for (int above = first; above < i; above++)
                    Vectors.AddScaled(row, -Row(above)[i - above], Row(above)[(i - above)..]);
                double pivot = Math.Sqrt(Math.Max(row[0], Floor));
                Vectors.Combine(row, 1 / pivot, 0, row);
                row[0] = pivot;
            }

            OuterProducts.Add(upper, Stride, end, Size, -1, upper.AsSpan(first * Stride), end - first);
        }
    }

    public void Solve(Span<double> x)
    {
        SolveLower(x);
        for (int i = Size - 1; i >= 0; i--)
            x[i] = (x[i] - Vectors.Dot(Row(i)[1..], x[(i + 1)..])) / Row(i)[0];
    }

    /// <summary>Adds a last row and column, given with its diagonal entry less the floor. Spoils the argument.</summary>
    public void Append(Span<double> column)
    {
        Reserve(Size + 1);
        SolveLower(column);
        column[Size] = Math.Sqrt(Math.Max(column[Size] - Vectors.Dot(column[..Size], column), 0) + Floor);
        for (int i = 0; i <= Size; i++)
            upper[i * Stride + Size] = column[i];
        Size++;
    }

    public void Remove(int index)
    {
        Span<double> lost = spare.AsSpan(0, Size - 1);
        lost[..index].Clear();
        Row(index)[1..].CopyTo(lost[index..]);
        for (int i = 0; i < index; i++)
            Row(i)[(index + 1 - i)..].CopyTo(Row(i)[(index - i)..]);
        for (int i = index + 1; i < Size; i++)
            Row(i).CopyTo(Row(i - 1));
        Size--;
        TryUpdate(lost, sign: 1);
    }

    /// <summary>Adds sign * v v', and spoils v. False, with the factor spoilt, if rounding has eaten the floor.</summary>
    public bool TryUpdate(Span<double> v, int sign)
    {
        for (int i = 0; i < Size; i++)
        {
            if (v[i] == 0)
                continue;
            Span<double> row = Row(i);
            double square = row[0] * row[0] + sign * v[i] * v[i];
            if (sign < 0 && !(square > Floor / 4))
                return false;
            double pivot = Math.Sqrt(square), cosine = row[0] / pivot, sine = v[i] / pivot;
            if (sign > 0)
                Rotate(row[1..], v[(i + 1)..Size], cosine, sine, -sine, cosine);
            else
                RotateBack(row[1..], v[(i + 1)..Size], cosine, sine);
            row[0] = pivot;
        }

        return true;
    }

    private static void Rotate(Span<double> row, Span<double> v, double a, double b, double c, double d)
    {
        int i = 0;
        for (; i + Vectors.Width <= row.Length; i += Vectors.Width)
        {
            var (r, x) = (Vectors.Load(row, i), Vectors.Load(v, i));
            Vectors.Store(row, i, a * r + b * x);
            Vectors.Store(v, i, c * r + d * x);
        }

        for (; i < row.Length; i++)
            (row[i], v[i]) = (a * row[i] + b * v[i], c * row[i] + d * v[i]);
    }

    // A hyperbolic rotation in its mixed form, which is stable: v is renewed from the new row.
    private static void RotateBack(Span<double> row, Span<double> v, double cosh, double sinh)
    {
        (double cosine, double sine) = (1 / cosh, sinh / cosh);
        int i = 0;
        for (; i + Vectors.Width <= row.Length; i += Vectors.Width)
        {
            var r = cosh * Vectors.Load(row, i) - sinh * Vectors.Load(v, i);
            Vectors.Store(row, i, r);
            Vectors.Store(v, i, cosine * Vectors.Load(v, i) - sine * r);
        }

        for (; i < row.Length; i++)
        {
            row[i] = cosh * row[i] - sinh * v[i];
            v[i] = cosine * v[i] - sine * row[i];
        }
    }

    private void SolveLower(Span<double> x)
    {
        for (int i = 0; i < Size; i++)
        {
            if (x[i] != 0)
                Vectors.AddScaled(x[(i + 1)..Size], -(x[i] /= Row(i)[0]), Row(i)[1..]);
        }
    }

    /// <summary>Row i, from its diagonal on.</summary>
    private Span<double> Row(int i) => upper.AsSpan(i * Stride + i, Size - i);

    private void Reserve(int size)
    {
        if (size + OuterProducts.Tile <= Stride)
            return;

        // An odd number of cache lines keeps a column from falling into one cache set.
        int stride = ((size + size / 2 + 2 * OuterProducts.Tile) / 8 | 1) * 8;
        var grown = new double[stride * stride];
        for (int i = 0; i < Size; i++)
            Row(i).CopyTo(grown.AsSpan(i * stride + i));
        (upper, spare, Stride) = (grown, new double[stride], stride);
    }
}
