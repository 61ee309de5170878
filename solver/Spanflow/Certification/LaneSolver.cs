using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Spanflow.Certification;

/// <summary>
/// Solves the network for a unit source in each of several branches, one per lane. No lane affects another, so an
/// answer does not depend on how branches are grouped. Each thread has its own solver.
/// </summary>
internal sealed class LaneSolver
{
    private const int CacheLineBytes = 64;

    private readonly NetworkEquations equations;
    private readonly double[] storage;
    private readonly int offset;
    private readonly bool[] reached, wanted;

    public LaneSolver(NetworkEquations equations)
    {
        this.equations = equations;
        (reached, wanted) = (new bool[equations.Ground + 1], new bool[equations.Ground + 1]);

        // Pinned and aligned, since a vector that straddles two cache lines costs two loads.
        storage = GC.AllocateArray<double>(reached.Length * Lanes.Count + CacheLineBytes / sizeof(double), pinned: true);
        offset = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(storage, 0) & (CacheLineBytes - 1)) / sizeof(double);
    }

    /// <summary>The solution, by slot.</summary>
    public Span<Lanes> Slots => MemoryMarshal.Cast<double, Lanes>(Numbers);

    /// <summary>The same, with the lanes of each slot one after another.</summary>
    public Span<double> Numbers => storage.AsSpan(offset, reached.Length * Lanes.Count);

    /// <summary>The flow that a test of <paramref name="tested"/> drives through the branch of a lane.</summary>
    public double Response(int lane, int tested)
    {
        ref readonly Port port = ref equations.Ports[tested];
        return storage[offset + port.ProbePlus * Lanes.Count + lane]
            - storage[offset + port.ProbeMinus * Lanes.Count + lane];
    }

    public void Solve(ReadOnlySpan<int> branches)
    {
        Array.Fill(wanted, true);
        Forward(branches);
        Backward();
    }

    /// <summary>Solves only as far as each branch's response to its own test needs, which is a small part.</summary>
    public void SolveForOwnResponses(ReadOnlySpan<int> branches)
    {
        Array.Clear(wanted);
        foreach (int branch in branches)
            wanted[equations.Ports[branch].ProbePlus] = wanted[equations.Ports[branch].ProbeMinus] = true;
        PackedLines upper = equations.Factors.Upper;
        for (int slot = Next(wanted, 0); slot >= 0; slot = Next(wanted, slot + 1))
        {
            foreach (int later in upper.Index.AsSpan(upper.Start[slot]..upper.Start[slot + 1]))
                wanted[later] = true;
        }

        Forward(branches);
        Backward();
    }

    /// <summary>The first marked unknown from a slot on; -1 if there is none.</summary>
    private static int Next(bool[] marks, int slot) => Array.IndexOf(marks, true, slot, marks.Length - 1 - slot);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Forward(ReadOnlySpan<int> branches)
    {
        Span<Lanes> x = Slots;
        bool[] live = reached;
        Array.Clear(live);
        for (int lane = 0; lane < branches.Length; lane++)
        {
            Port port = equations.Ports[branches[lane]];
            Inject(port.SourcePlus, lane, port.Weight);
            Inject(port.SourceMinus, lane, -port.Weight);
        }

        PackedLines lower = equations.Factors.Lower;
        (int[] start, int[] index, double[] value) = (lower.Start, lower.Index, lower.Value);
        for (int slot = Next(live, 0); slot >= 0; slot = Next(live, slot + 1))
        {
            Lanes known = x[slot];
            for (int entry = start[slot], end = start[slot + 1]; entry < end; entry++)
            {
                int later = index[entry];
                ref Lanes target = ref x[later];
                if (!live[later])
                    (target, live[later]) = (default, true);
                target = target.Plus(-value[entry], known);
            }
        }
    }

    private void Inject(int slot, int lane, double amount)
    {
        if (slot == equations.Ground)
            return;
        if (!reached[slot])
            (Slots[slot], reached[slot]) = (default, true);
        Numbers[slot * Lanes.Count + lane] += amount;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Backward()
    {
        Span<Lanes> x = Slots;
        PackedLines upper = equations.Factors.Upper;
        (int[] start, int[] index, double[] value) = (upper.Start, upper.Index, upper.Value);
        (double[] inversePivot, bool[] live, bool[] needed) = (equations.Factors.InversePivot, reached, wanted);
        for (int slot = inversePivot.Length - 1; slot >= 0; slot--)
        {
            if (!needed[slot])
                continue;
            Lanes sum = default;
            for (int entry = start[slot], end = start[slot + 1]; entry < end; entry++)
                sum = sum.Plus(value[entry], x[index[entry]]);
            if (live[slot])
                sum = sum.Plus(-1, x[slot]);
            x[slot] = sum.Times(-inversePivot[slot]);
        }
    }
}
