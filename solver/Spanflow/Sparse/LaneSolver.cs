using System.Buffers;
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
    private readonly ulong[] onPath;
    private readonly int[] path;
    private bool solved;

    /// <param name="factors">May be factored again between solves.</param>
    /// <param name="visited">The slots to solve for, from <see cref="FactorPattern.Ancestry"/>.</param>
    public LaneSolver(SparseLu factors, int[] visited)
    {
        (this.factors, pattern, this.visited) = (factors, factors.Pattern, visited);
        int bytes = (pattern.Size + 1) * Unsafe.SizeOf<Lanes>() + CacheLine;
        storage = GC.AllocateUninitializedArray<byte>(bytes, pinned: true);
        alignment = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(storage, 0) & (CacheLine - 1));
        onPath = new ulong[pattern.Size / 64 + 1];
        path = GC.AllocateUninitializedArray<int>(pattern.Size);
        Solution[pattern.Size] = default;
    }

    /// <summary>By slot, with the ground last.</summary>
    public Span<Lanes> Solution =>
        MemoryMarshal.Cast<byte, Lanes>(storage.AsSpan(alignment, storage.Length - CacheLine));

    /// <summary>Whether <see cref="SolvePaths"/> gives this slot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsOnPath(int slot) => (onPath[slot >> 6] & (1UL << slot)) != 0;

    /// <summary>Adds to the right-hand side of the next solve.</summary>
    public void Add(int slot, int lane, double value)
    {
        if (solved)
            Array.Clear(onPath);
        solved = false;
        Span<Lanes> x = Solution;
        for (int above = slot; above < pattern.Size && !IsOnPath(above); above = pattern.Parent(above))
        {
            onPath[above >> 6] |= 1UL << above;
            x[above] = default;
        }

        if (slot < pattern.Size)
            Lanes.At(ref x[slot], lane) += value;
    }

    public void Solve(bool transposed)
    {
        SolvePaths(transposed);
        Extend(visited, transposed);
    }

    /// <summary>Solves for the slots of the right-hand sides and those above them in the elimination tree.</summary>
    public void SolvePaths(bool transposed)
    {
        solved = true;
        if (factors.Pivoted is { } pivoted)
        {
            SolveLaneByLane(pivoted, transposed);
            return;
        }

        int count = 0;
        for (int word = 0; word < onPath.Length; word++)
        {
            for (ulong rest = onPath[word]; rest != 0; rest &= rest - 1)
                path[count++] = 64 * word + BitOperations.TrailingZeroCount(rest);
        }

        SubstituteAlong(path.AsSpan(0, count), factors.Triangle(transposed), factors.Triangle(!transposed));
    }

    /// <summary>Solves for further slots, each after those above it. Slots on the paths are left as they are.</summary>
    public unsafe void Extend(ReadOnlySpan<int> slots, bool transposed)
    {
        fixed (Lanes* x = Solution)
        fixed (double* value = factors.Triangle(upper: !transposed))
        fixed (int* start = pattern.ColumnStart, row = pattern.Row)
        {
            foreach (int slot in slots)
            {
                if (!IsOnPath(slot))
                    x[slot] = default(Lanes) - Dot(value, row, start[slot], start[slot + 1], x);
            }
        }
    }

    // Two pairs of sums, so that a long column does not wait on each multiply-add in turn.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe Lanes Dot(double* value, int* row, nint first, nint end, Lanes* x)
    {
        Lanes even = default, odd = default;
        for (; first + 1 < end; first += 2)
        {
            even = even.AddScaled(value[first], x[row[first]]);
            odd = odd.AddScaled(value[first + 1], x[row[first + 1]]);
        }

        if (first < end)
            even = even.AddScaled(value[first], x[row[first]]);
        return even + odd;
    }

    private unsafe void SubstituteAlong(
        ReadOnlySpan<int> slots, ReadOnlySpan<double> forward, ReadOnlySpan<double> backward)
    {
        ReadOnlySpan<double> inversePivots = factors.InversePivots;
        fixed (Lanes* x = Solution)
        fixed (double* down = forward, up = backward)
        fixed (int* start = pattern.ColumnStart, row = pattern.Row)
        {
            foreach (int slot in slots)
            {
                Lanes negated = default(Lanes) - x[slot];
                x[slot] *= inversePivots[slot];
                for (nint entry = start[slot], end = start[slot + 1]; entry < end; entry++)
                {
                    Lanes* target = x + row[entry];
                    *target = target->AddScaled(down[entry], negated);
                }
            }

            for (int at = slots.Length - 1; at >= 0; at--)
                x[slots[at]] -= Dot(up, row, start[slots[at]], start[slots[at] + 1], x);
        }
    }

    /// <summary>Pivoted factors have no elimination tree, so all slots are solved for and count as on a path.</summary>
    private void SolveLaneByLane(PivotedLu pivoted, bool transposed)
    {
        Span<Lanes> x = Solution;
        double[] rented = ArrayPool<double>.Shared.Rent(pattern.Size);
        Span<double> single = rented.AsSpan(0, pattern.Size);
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            for (int slot = 0; slot < single.Length; slot++)
                single[slot] = IsOnPath(slot) ? Lanes.At(ref x[slot], lane) : 0;
            pivoted.Solve(single, transposed);
            for (int slot = 0; slot < single.Length; slot++)
                Lanes.At(ref x[slot], lane) = single[slot];
        }

        ArrayPool<double>.Shared.Return(rented);
        Array.Fill(onPath, ulong.MaxValue);
    }
}
