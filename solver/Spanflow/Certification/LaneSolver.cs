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
    private readonly List<int> wantedSlots = [];
    private int[]? wantedFor;

    public LaneSolver(NetworkEquations equations)
    {
        this.equations = equations;
        (reached, wanted) = (new bool[equations.Ground + 1], new bool[equations.Ground + 1]);

        // Pinned and aligned, since a vector that straddles two cache lines costs two loads.
        storage =
            GC.AllocateArray<double>(reached.Length * Lanes.Count + CacheLineBytes / sizeof(double), pinned: true);
        offset = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(storage, 0) & (CacheLineBytes - 1)) / sizeof(double);
    }

    // The solution, with the lanes of each slot one after another.
    private Span<double> Numbers => storage.AsSpan(offset, reached.Length * Lanes.Count);

    private Span<Lanes> Slots => MemoryMarshal.Cast<double, Lanes>(Numbers);

    /// <summary>The flow that a test of <paramref name="tested"/> drives through the branch of a lane.</summary>
    public double Response(int lane, int tested) =>
        Difference(lane, equations.Ports[tested].ProbePlus, equations.Ports[tested].ProbeMinus);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Difference(int lane, int plus, int minus) =>
        storage[offset + plus * Lanes.Count + lane] - storage[offset + minus * Lanes.Count + lane];

    /// <summary>Solves as far as the responses to the <paramref name="tested"/> branches need.</summary>
    public void Solve(ReadOnlySpan<int> branches, int[] tested)
    {
        if (tested != wantedFor)
            Want(tested);
        wantedFor = tested;
        Forward(branches);
        Backward();
    }

    /// <summary>Solves only as far as each branch's response to its own test needs, which is a small part.</summary>
    public void SolveForOwnResponses(ReadOnlySpan<int> branches)
    {
        Want(branches);
        wantedFor = null;
        Forward(branches);
        Backward();
    }

    /// <summary>
    /// The first probe from <paramref name="index"/> on at which <c>|offset + gain · response|</c> is above the bound
    /// in some lane; the number of probes if there is none.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Skim(Probe[] probes, int index, ReadOnlySpan<double> offsets, ReadOnlySpan<double> bounds)
    {
        ReadOnlySpan<Lanes> x = Slots;
        Lanes shift = MemoryMarshal.Cast<double, Lanes>(offsets)[0];
        Lanes bound = MemoryMarshal.Cast<double, Lanes>(bounds)[0];
        for (; index < probes.Length; index++)
        {
            Probe probe = probes[index];
            if (bound.IsExceeded(shift, probe.Gain, x[probe.Plus], x[probe.Minus]))
                break;
        }

        return index;
    }

    /// <summary>The first marked unknown from a slot on; -1 if there is none.</summary>
    private static int Next(bool[] marks, int slot) => Array.IndexOf(marks, true, slot, marks.Length - 1 - slot);

    /// <summary>Marks the slots that some branches probe, and those on which they depend.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Want(ReadOnlySpan<int> tested)
    {
        bool[] needed = wanted;
        Array.Clear(needed);
        wantedSlots.Clear();
        foreach (int branch in tested)
            needed[equations.Ports[branch].ProbePlus] = needed[equations.Ports[branch].ProbeMinus] = true;
        PackedLines upper = equations.Factors.Upper;
        for (int slot = Next(needed, 0); slot >= 0; slot = Next(needed, slot + 1))
        {
            wantedSlots.Add(slot);
            foreach (int later in upper.Index.AsSpan(upper.Start[slot]..upper.Start[slot + 1]))
                needed[later] = true;
        }
    }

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
        (double[] inversePivot, bool[] live) = (equations.Factors.InversePivot, reached);
        ReadOnlySpan<int> needed = CollectionsMarshal.AsSpan(wantedSlots);
        for (int position = needed.Length - 1; position >= 0; position--)
        {
            int slot = needed[position];
            Lanes sum = default;
            for (int entry = start[slot], end = start[slot + 1]; entry < end; entry++)
                sum = sum.Plus(value[entry], x[index[entry]]);
            if (live[slot])
                sum = sum.Plus(-1, x[slot]);
            x[slot] = sum.Times(-inversePivot[slot]);
        }
    }
}
