using CSparse;
using CSparse.Double;
using CSparse.Double.Factorization;
using CSparse.Storage;

namespace Spanflow.Harness.Nodal;

/// <summary>Lossless flows from a plain CSparse factor of the nodal Laplacian. Each reference bus is a slack.</summary>
internal sealed class PowerFlow
{
    // A tie is factored with this impedance, and the angle across it is then refined away. Each pass gains as many
    // digits as this is smaller than the lines around it.
    private const double TieImpedance = 1e-6;
    private const int TiePasses = 6;

    private readonly NodalNetwork network;
    private readonly double[] susceptance;
    private readonly int[] ties;
    private readonly SparseLDL factor;

    public PowerFlow(NodalNetwork network)
    {
        this.network = network;
        susceptance = Array.ConvertAll(network.Lines, line => 1 / (line.IsTie ? TieImpedance : line.Impedance));
        ties = [.. Enumerable.Range(0, susceptance.Length).Where(line => network.Lines[line].IsTie)];
        factor = SparseLDL.Create(Laplacian(), ColumnOrdering.MinimumDegreeAtPlusA);
    }

    /// <summary>The entries of the factor below its diagonal.</summary>
    public int Fill => factor.NonZerosCount;

    /// <summary>The flow on each line for the injection at each bus, with the case's phase shifts.</summary>
    public double[] Flows(double[] injections) =>
        Solve(injections, Array.ConvertAll(network.Lines, line => line.Shift)).Flows;

    /// <summary>The flows that circulate when each line is given a phase shift and nothing is injected.</summary>
    public double[] Circulation(double[] shifts) => Solve(new double[network.BusCount], [.. shifts]).Flows;

    /// <summary>For each bus, the share of an injection there that flows on a line (a row of the PTDF).</summary>
    public double[] TransferFactors(int line) => Solve(new double[network.BusCount], UnitShift(line)).Angles;

    /// <summary>
    /// For each line, the share that it takes of the flow of a line on a loop (a column of the LODF).
    /// </summary>
    public double[] OutageFactors(int outage)
    {
        double[] flows = Circulation(UnitShift(outage));
        return Array.ConvertAll(flows, flow => -flow / flows[outage]);
    }

    /// <summary>One bare solve with the factor. The injections at reference buses must be 0.</summary>
    public void SolveAngles(double[] injections, double[] angles) => factor.Solve(injections, angles);

    private double[] UnitShift(int line)
    {
        var shifts = new double[susceptance.Length];
        shifts[line] = 1;
        return shifts;
    }

    private (double[] Angles, double[] Flows) Solve(double[] injections, double[] shifts)
    {
        double[] tieShifts = Array.ConvertAll(ties, tie => shifts[tie]);
        var state = SolveOnce(injections, shifts);
        for (int pass = 0; pass < TiePasses && ties.Length > 0; pass++)
        {
            for (int tie = 0; tie < ties.Length; tie++)
                shifts[ties[tie]] = tieShifts[tie] - TieImpedance * state.Flows[ties[tie]];
            state = SolveOnce(injections, shifts);
        }

        return state;
    }

    private (double[] Angles, double[] Flows) SolveOnce(double[] injections, double[] shifts)
    {
        Line[] lines = network.Lines;
        double[] sources = [.. injections];
        for (int line = 0; line < lines.Length; line++)
        {
            if (shifts[line] == 0)
                continue;
            sources[lines[line].From] += susceptance[line] * shifts[line];
            sources[lines[line].To] -= susceptance[line] * shifts[line];
        }

        for (int bus = 0; bus < sources.Length; bus++)
        {
            if (IsSlack(bus))
                sources[bus] = 0;
        }

        var angles = new double[sources.Length];
        factor.Solve(sources, angles);
        var flows = new double[lines.Length];
        for (int line = 0; line < lines.Length; line++)
            flows[line] = susceptance[line] * (angles[lines[line].From] - angles[lines[line].To] - shifts[line]);
        return (angles, flows);
    }

    private bool IsSlack(int bus) => network.Reference[bus] == bus;

    private CompressedColumnStorage<double> Laplacian()
    {
        int size = network.BusCount;
        var diagonal = new double[size];
        var entries = new CoordinateStorage<double>(size, size, size + 2 * susceptance.Length);
        for (int line = 0; line < susceptance.Length; line++)
        {
            var (from, to) = (network.Lines[line].From, network.Lines[line].To);
            diagonal[from] += susceptance[line];
            diagonal[to] += susceptance[line];
            if (IsSlack(from) || IsSlack(to))
                continue;
            entries.At(from, to, -susceptance[line]);
            entries.At(to, from, -susceptance[line]);
        }

        for (int bus = 0; bus < size; bus++)
            entries.At(bus, bus, IsSlack(bus) ? 1 : diagonal[bus]);
        return SparseMatrix.OfIndexed(entries);
    }
}
