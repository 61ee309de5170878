using Spanflow.Sparse;
using Spanflow.Timing;

namespace Spanflow.Optimization;

/// <summary>
/// The dense rows of the binding limits, stored variable by variable, and the Cholesky factor of A W A'. The factor is
/// updated for each row and each variable that comes or goes, and renewed only when that is cheaper or it has drifted.
/// </summary>
internal sealed class Border(Variables variables, int denseCount, SolveClock clock)
{
    /// <summary>An update costs about as much as this many terms of a renewal, which runs from registers.</summary>
    private const int TermsPerUpdate = 8;

    /// <summary>The rounding of this many updates is still far below the regularisation.</summary>
    private const int UpdatesPerRenewal = 4000;

    private readonly DenseCholesky cholesky = new();
    private readonly Variables.Column factoredWeight = variables.NewColumn();
    private double[] entries = [];
    private double[] work = [];
    private double[] terms = [];
    private int[] overload = [];
    private int[] rowAt = [];
    private int rows;
    private int updates;

    public int Stride { get; private set; }

    /// <summary>Where a row's entries start. A whole set of lanes may be written from there.</summary>
    public Span<double> EntriesFrom(int row) => entries.AsSpan(Math.Min(row, entries.Length));

    /// <summary>Adds a row, whose entries the caller writes before the next solve.</summary>
    public void AddRow(int overloadVariable)
    {
        if (rows + 1 + Lanes.Count > Stride)
            Grow();
        (overload[rows], rowAt[rows]) = (overloadVariable, rows);
        rows++;
    }

    /// <summary>The last row takes the number of the one removed.</summary>
    public void RemoveRow(int row)
    {
        using var phase = clock.Measure(Phase.BasisUpdate);
        int place = rowAt.AsSpan(0, rows).IndexOf(row);
        if (place < cholesky.Size)
            cholesky.Remove(place);
        Array.Copy(rowAt, place + 1, rowAt, place, --rows - place);
        if (row == rows)
            return;
        (rowAt[rowAt.AsSpan(0, rows).IndexOf(rows)], overload[row]) = (row, overload[rows]);
        for (int start = 0; start < denseCount * Stride; start += Stride)
            entries[start + row] = entries[start + rows];
    }

    /// <summary>Call when the entries have been written anew.</summary>
    public void Invalidate() => updates = UpdatesPerRenewal;

    public void Multiply(ReadOnlySpan<double> x, double scale, Span<double> product)
    {
        for (int j = 0; j < denseCount; j++)
        {
            if (x[j] != 0)
                Vectors.AddScaled(product, scale * x[j], Column(j));
        }

        for (int row = 0; row < rows; row++)
            product[row] += overload[row] == Variables.None ? 0 : scale * x[overload[row]];
    }

    public void MultiplyTransposed(ReadOnlySpan<double> y, Span<double> product, bool freeOnly)
    {
        ReadOnlySpan<double> freeWeight = variables.FreeWeight;
        for (int j = 0; j < denseCount; j++)
            product[j] = freeOnly && freeWeight[j] == 0 ? 0 : Vectors.Dot(y, Column(j));
        PriceOverloads(y, product);
    }

    /// <summary>The part of A'y that belongs to the overloads.</summary>
    public void PriceOverloads(ReadOnlySpan<double> y, Span<double> product)
    {
        product[denseCount..].Clear();
        for (int row = 0; row < rows; row++)
        {
            if (overload[row] != Variables.None)
                product[overload[row]] += y[row];
        }
    }

    public void Solve(Span<double> byRow)
    {
        using var phase = clock.Measure(Phase.BasisUpdate);
        if (!TryUpdate())
            Renew();
        Gather(byRow, 1, work.AsSpan(0, rows));
        cholesky.Solve(work.AsSpan(0, rows));
        for (int place = 0; place < rows; place++)
            byRow[rowAt[place]] = work[place];
    }

    private ReadOnlySpan<double> Column(int j) => entries.AsSpan(j * Stride, rows);

    private bool TryUpdate()
    {
        ReadOnlySpan<double> weight = variables.FreeWeight;
        int changes = rows - cholesky.Size;
        for (int j = 0; (j = Vectors.NextDifference(weight, factoredWeight, j)) < weight.Length; j++)
            changes++;
        if ((updates += changes) >= UpdatesPerRenewal || cholesky.Floor != variables.Regularisation)
            return false;
        if (changes > 2 && changes * TermsPerUpdate > weight.Length - weight.Count(0) + rows / 3)
            return false;

        // Variables come before others go, so that the matrix is not singular in between.
        if (!TryChangeWeights(1) || !TryChangeWeights(-1))
            return false;
        while (cholesky.Size < rows)
            AppendRow();
        return true;
    }

    private bool TryChangeWeights(int sign)
    {
        ReadOnlySpan<double> weight = variables.FreeWeight;
        Span<double> term = work.AsSpan(0, cholesky.Size);
        for (int j = 0; (j = Vectors.NextDifference(weight, factoredWeight, j)) < weight.Length; j++)
        {
            double change = sign * (weight[j] - factoredWeight[j]);
            if (change < 0)
                continue;
            WriteTerm(j, Math.Sqrt(change), term);
            factoredWeight[j] = weight[j];
            if (!cholesky.TryUpdate(term, sign))
                return false;
        }

        return true;
    }

    private void AppendRow()
    {
        int row = rowAt[cholesky.Size];
        ReadOnlySpan<double> weight = factoredWeight;
        Span<double> products = terms.AsSpan(0, rows), column = work.AsSpan(0, cholesky.Size + 1);
        products.Clear();
        for (int j = 0; j < denseCount; j++)
        {
            if (weight[j] != 0)
                Vectors.AddScaled(products, weight[j] * Column(j)[row], Column(j));
        }

        for (int other = 0; overload[row] != Variables.None && other < rows; other++)
            products[other] += overload[other] == overload[row] ? weight[overload[row]] : 0;
        Gather(products, 1, column);
        cholesky.Append(column);
    }

    private void Renew()
    {
        variables.FreeWeight.Span.CopyTo(factoredWeight);
        cholesky.Reset(rows, variables.Regularisation);
        Arrays.Reserve(ref terms, DenseCholesky.Panel * cholesky.Stride);
        int count = updates = 0;
        for (int j = 0; j < variables.Count; j++)
        {
            if (factoredWeight[j] == 0)
                continue;
            WriteTerm(j, Math.Sqrt(factoredWeight[j]), terms.AsSpan(count * cholesky.Stride, rows));
            if (++count < DenseCholesky.Panel)
                continue;
            cholesky.AddTerms(terms, count);
            clock.ThrowIfOver();
            count = 0;
        }

        cholesky.AddTerms(terms, count);
        cholesky.Factor();
    }

    /// <summary>A variable's column, scaled, in the order of the factor.</summary>
    private void WriteTerm(int j, double scale, Span<double> term)
    {
        if (j < denseCount)
            Gather(Column(j), scale, term);
        for (int place = 0; j >= denseCount && place < term.Length; place++)
            term[place] = overload[rowAt[place]] == j ? scale : 0;
    }

    private void Gather(ReadOnlySpan<double> byRow, double scale, Span<double> byPlace)
    {
        ReadOnlySpan<int> order = rowAt.AsSpan(0, byPlace.Length);
        for (int place = 0; place < byPlace.Length; place++)
            byPlace[place] = scale * byRow[order[place]];
    }

    private void Grow()
    {
        int stride = ((rows + rows / 2 + 3 * Lanes.Count) / 8 | 1) * 8;
        double[] grown = GC.AllocateUninitializedArray<double>(denseCount * stride);
        for (int j = 0; j < denseCount; j++)
            Column(j).CopyTo(grown.AsSpan(j * stride));
        (entries, Stride) = (grown, stride);
        Arrays.Reserve(ref work, stride);
        Arrays.Reserve(ref terms, stride);
        Arrays.Reserve(ref overload, stride);
        Arrays.Reserve(ref rowAt, stride);
    }
}
