using CSparse.Double;
using CSparse.Storage;

namespace Spanflow.Certification;

/// <summary>
/// The lossless network, factored. For a source <c>e</c> in each branch it finds the potentials <c>π</c> and the
/// circulation <c>y</c> with <c>z y + πi − πj = e</c>. An ordinary branch enters by its admittance. A stiff one, of
/// very low impedance, keeps its current as an unknown, and so does each tie of a forest over the ties; the
/// equations of those unknowns let the ties of a loop share as equal impedances.
/// </summary>
internal sealed class NetworkEquations
{
    private const int Grounded = -1;

    private readonly Circuit circuit;
    private readonly int[] busSlot;
    private readonly double[] work;

    private NetworkEquations(Circuit circuit, PivotedLu factors, Port[] ports, int[] busUnknown)
    {
        (this.circuit, Factors, Ports, busSlot) = (circuit, factors, ports, busUnknown);
        work = new double[Ground + 1];
        foreach (ref int slot in busSlot.AsSpan())
            slot = Slot(factors.ColumnSlot, slot);
        foreach (ref Port port in ports.AsSpan())
        {
            port.SourcePlus = Slot(factors.RowSlot, port.SourcePlus);
            port.SourceMinus = Slot(factors.RowSlot, port.SourceMinus);
            port.ProbePlus = Slot(factors.ColumnSlot, port.ProbePlus);
            port.ProbeMinus = Slot(factors.ColumnSlot, port.ProbeMinus);
            port.Current = Slot(factors.ColumnSlot, port.Current);
        }

        int Slot(int[] slots, int unknown) => unknown == Grounded ? Ground : slots[unknown];
    }

    public PivotedLu Factors { get; }

    public Port[] Ports { get; }

    /// <summary>The slot after the last unknown, which holds 0.</summary>
    public int Ground => Factors.Size;

    /// <summary>Factors a network; null if it has a resonant loop.</summary>
    public static NetworkEquations? Factor(Circuit circuit, CancellationToken cancellationToken)
    {
        int size = 0, count = circuit.BranchCount;
        int[] bus = new int[circuit.BusCount];
        for (int index = 0; index < bus.Length; index++)
            bus[index] = circuit.Islands.Root[index] == index ? Grounded : size++;

        double stiffWeight = 1 / (Tolerances.StiffShare * MeanImpedance(circuit));
        int[] current = new int[count];
        bool[] isTie = new bool[count];
        for (int branch = 0; branch < count; branch++)
        {
            double z = Math.Abs(circuit.Impedance[branch]);
            isTie[branch] = circuit.Conducts[branch] && z == 0;
            current[branch] = z > 0 && z * stiffWeight < 1 ? size++ : Grounded;
        }

        Forest? ties = Array.IndexOf(isTie, true) < 0 ? null : new(bus.Length, circuit.From, circuit.To, isTie);
        foreach (int tie in ties?.ParentBranch ?? [])
        {
            if (tie >= 0)
                current[tie] = size++;
        }

        // One spare unknown keeps the matrix from being empty.
        var entries = new CoordinateStorage<double>(size + 1, size + 1, 4 * count + 1);
        entries.At(size, size, 1);
        var ports = new Port[count];
        for (int branch = 0; branch < count; branch++)
        {
            (int i, int j, int own) = (bus[circuit.From[branch]], bus[circuit.To[branch]], current[branch]);
            ref Port port = ref ports[branch];
            port.IsTestedByTransfer = isTie[branch] ? !ties!.IsBridge[branch] : own == Grounded;
            (port.ProbePlus, port.ProbeMinus) = port.IsTestedByTransfer ? (i, j) : (own, Grounded);
            (port.SourcePlus, port.SourceMinus, port.Weight, port.Current) = (own, Grounded, stiffWeight, own);
            if (!circuit.Conducts[branch])
                continue;
            if (isTie[branch])
                (port.SourcePlus, port.SourceMinus) = (TieRow(circuit.From[branch]), TieRow(circuit.To[branch]));
            else if (own == Grounded)
                (port.SourcePlus, port.SourceMinus, port.Weight) = (i, j, 1 / circuit.Impedance[branch]);

            Stamp(entries, port.SourcePlus, port.SourceMinus, i, j, port.Weight);
            Stamp(entries, i, j, own, Grounded, stiffWeight);
            Stamp(entries, own, Grounded, own, Grounded, -stiffWeight * stiffWeight * circuit.Impedance[branch]);
        }

        PivotedLu? factors = PivotedLu.Factor(SparseMatrix.OfIndexed(entries, inplace: true), cancellationToken);
        return factors is null ? null : new NetworkEquations(circuit, factors, ports, bus);

        int TieRow(int at) => ties!.ParentBranch[at] < 0 ? Grounded : current[ties.ParentBranch[at]];
    }

    /// <summary>
    /// Solves for a source in each branch. <see cref="Potential"/> and <see cref="Current"/> hold the answer.
    /// </summary>
    public void Solve(double[] sources)
    {
        Array.Clear(work);
        for (int branch = 0; branch < Ports.Length; branch++)
        {
            ref readonly Port port = ref Ports[branch];
            work[port.SourcePlus] += port.Weight * sources[branch];
            work[port.SourceMinus] -= port.Weight * sources[branch];
        }

        work[Ground] = 0;
        Factors.Solve(work);
    }

    public double Potential(int bus) => work[busSlot[bus]];

    /// <summary>The part of a branch's source that the potentials do not take up.</summary>
    public double Drop(int branch, double source) =>
        source - (Potential(circuit.From[branch]) - Potential(circuit.To[branch]));

    /// <summary>The circulation on a branch; a tie that closes a loop of ties is given none.</summary>
    public double Current(int branch, double source)
    {
        ref readonly Port port = ref Ports[branch];
        bool ordinary = port.Current == Ground && circuit.Impedance[branch] != 0;
        return port.Weight * (ordinary ? Drop(branch, source) : -work[port.Current]);
    }

    private static double MeanImpedance(Circuit circuit)
    {
        double sum = 0;
        foreach (double z in circuit.Impedance)
            sum += Math.Abs(z);
        return sum > 0 ? sum / circuit.BranchCount : 1;
    }

    /// <summary>Adds <c>weight (e[rowPlus] − e[rowMinus]) (e[plus] − e[minus])'</c>.</summary>
    private static void Stamp(
        CoordinateStorage<double> entries, int rowPlus, int rowMinus, int plus, int minus, double weight)
    {
        if (rowPlus == rowMinus || plus == minus)
            return;
        Add(rowPlus, plus, weight);
        Add(rowPlus, minus, -weight);
        Add(rowMinus, plus, -weight);
        Add(rowMinus, minus, weight);

        void Add(int row, int column, double value)
        {
            if (row != Grounded && column != Grounded)
                entries.At(row, column, value);
        }
    }
}
