using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Spanflow.Sparse;

/// <summary>
/// Solves for several sparse right-hand sides at once, one per lane. Forward substitution follows only their paths up
/// the elimination tree, and back substitution visits only the slots that the caller reads.
/// </summary>
internal sealed class LaneSolver
{
    private const int CacheLine = 64;

    private readonly SparseLu factors;
    private readonly FactorPattern pattern;
    private readonly int[] visited;
    private readonly byte[] storage;
    private readonly int alignment;
    private readonly bool[] onPath;

    /// <param name="factors">May be factored again between solves.</param>
    /// <param name="visited">The slots to solve for, from <see cref="FactorPattern.Ancestry"/>.</param>
    public LaneSolver(SparseLu factors, int[] visited)
    {
        (this.factors, pattern, this.visited) = (factors, factors.Pattern, visited);
        storage = GC.AllocateUninitializedArray<byte>((pattern.Size + 1) * Unsafe.SizeOf<Lanes>() + CacheLine, pinned: true);
        alignment = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(storage, 0) & (CacheLine - 1));
        onPath = new bool[pattern.Size];
        Solution[pattern.Size] = default;
    }

    /// <summary>By slot, with the ground last.</summary>
    public Span<Lanes> Solution =>
        MemoryMarshal.Cast<byte, Lanes>(storage.AsSpan(alignment, storage.Length - CacheLine));

    /// <summary>Adds to the right-hand side of the next solve.</summary>
    public void Add(int slot, int lane, double value)
    {
        Span<Lanes> x = Solution;
        for (int above = slot; above < onPath.Length && !onPath[above]; above = pattern.Parent(above))
            (onPath[above], x[above]) = (true, default);
        if (slot < onPath.Length)
            Lanes.At(ref x[slot], lane) += value;
    }

    public void Solve(bool transposed)
    {
        if (factors.Pivoted is { } pivoted)
        {
            SolveLaneByLane(pivoted, transposed);
        }
        else
        {
            Forward(factors.Triangle(upper: transposed));
            Backward(factors.Triangle(upper: !transposed));
        }

        Array.Clear(onPath);
    }

    private void Forward(ReadOnlySpan<double> triangle)
    {
        Span<Lanes> x = Solution;
        (int[] start, int[] row) = (pattern.ColumnStart, pattern.Row);
        for (int slot = 0, gap; (gap = onPath.AsSpan(slot).IndexOf(true)) >= 0; slot++)
        {
            slot += gap;
            Lanes known = x[slot];
            for (int entry = start[slot]; entry < start[slot + 1]; entry++)
                x[row[entry]] -= known * triangle[entry];
            x[slot] = known * factors.InversePivots[slot];
        }
    }

    private unsafe void Backward(ReadOnlySpan<double> triangle)
    {
        fixed (Lanes* x = Solution)
        fixed (double* value = triangle)
        fixed (int* start = pattern.ColumnStart, row = pattern.Row)
        fixed (bool* given = onPath)
        {
            foreach (int slot in visited)
            {
                Vector<double> low = default, high = default;
                for (nint entry = start[slot + 1] - 1, first = start[slot]; entry >= first; entry--)
                {
                    var factor = new Vector<double>(value[entry]);
                    low = Arithmetic.MultiplyAdd(factor, x[row[entry]].Low, low);
                    high = Arithmetic.MultiplyAdd(factor, x[row[entry]].High, high);
                }

                x[slot] = given[slot] ? x[slot] - new Lanes(low, high) : new Lanes(-low, -high);
            }
        }
    }

    private void SolveLaneByLane(PivotedLu pivoted, bool transposed)
    {
        Span<Lanes> x = Solution;
        double[] rented = System.Buffers.ArrayPool<double>.Shared.Rent(onPath.Length);
        Span<double> single = rented.AsSpan(0, onPath.Length);
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            for (int slot = 0; slot < single.Length; slot++)
                single[slot] = onPath[slot] ? Lanes.At(ref x[slot], lane) : 0;
            pivoted.Solve(single, transposed);
            for (int slot = 0; slot < single.Length; slot++)
                Lanes.At(ref x[slot], lane) = single[slot];
        }

        System.Buffers.ArrayPool<double>.Shared.Return(rented);
    }
}
