namespace Spanflow.Harness.Nodal;

/// <summary>
/// The harness's own reading of a case, per unit, so that neither the generator nor the peers lean on the solver.
/// Buses keep their index in the case; one that is out of service is an island with no demand.
/// </summary>
internal sealed class NodalNetwork
{
    private readonly List<int> treeOrder = [];

    public NodalNetwork(Case grid, DispatchOptions options)
    {
        (Case, Options) = (grid, options);
        Lines =
        [
            .. Enumerable.Range(0, grid.Branches.Length)
                .Where(HasBranch)
                .Select(branch => Line.Of(grid, branch, options))
                .OfType<Line>(),
        ];
        LinesAt = [.. grid.Buses.Select(_ => new List<int>())];
        for (int line = 0; line < Lines.Length; line++)
        {
            LinesAt[Lines[line].From].Add(line);
            LinesAt[Lines[line].To].Add(line);
        }

        Reference = [.. grid.Buses.Select(_ => -1)];
        ParentLine = [.. Reference];
        foreach (int bus in ReferenceCandidates().Where(bus => Reference[bus] < 0))
            GrowTree(bus);
    }

    public Case Case { get; }

    public DispatchOptions Options { get; }

    public int BusCount => Case.Buses.Length;

    public Line[] Lines { get; }

    public List<int>[] LinesAt { get; }

    /// <summary>For each bus, the reference bus of its island.</summary>
    public int[] Reference { get; }

    /// <summary>For each bus, its line towards the reference in a breadth-first tree; -1 at the reference.</summary>
    public int[] ParentLine { get; }

    /// <summary>The buses, each after its parent.</summary>
    public IReadOnlyList<int> TreeOrder => treeOrder;

    public bool HasBus(int bus) => Case.Buses[bus].Type != BusType.Isolated;

    public bool HasGenerator(int unit) => Case.Generators[unit].InService && HasBus(Case.Terminals.GeneratorBus[unit]);

    public bool HasBranch(int branch) =>
        Case.Branches[branch].InService
        && HasBus(Case.Terminals.BranchFrom[branch])
        && HasBus(Case.Terminals.BranchTo[branch]);

    public bool HasLink(int link) =>
        Case.DcLinks[link].InService && HasBus(Case.Terminals.LinkFrom[link]) && HasBus(Case.Terminals.LinkTo[link]);

    public double Demand(int bus) =>
        HasBus(bus) ? (Case.Buses[bus].LoadMw + Case.Buses[bus].ShuntMw) / Case.BaseMva : 0;

    /// <summary>The angles in radians that the flows on the tree imply.</summary>
    public double[] Angles(double[] flows)
    {
        var angles = new double[BusCount];
        foreach (int bus in treeOrder.Where(bus => ParentLine[bus] >= 0))
        {
            Line line = Lines[ParentLine[bus]];
            double drop = line.Impedance * flows[ParentLine[bus]] + line.Shift;
            angles[bus] = bus == line.To ? angles[line.From] - drop : angles[line.To] + drop;
        }

        return angles;
    }

    private IEnumerable<int> ReferenceCandidates()
    {
        var buses = Enumerable.Range(0, BusCount);
        var generating = Enumerable.Range(0, Case.Generators.Length)
            .Where(HasGenerator)
            .Select(unit => Case.Terminals.GeneratorBus[unit]);
        return buses.Where(bus => Case.Buses[bus].Type == BusType.Reference).Concat(generating.Order()).Concat(buses);
    }

    private void GrowTree(int reference)
    {
        Reference[reference] = reference;
        treeOrder.Add(reference);
        for (int next = treeOrder.Count - 1; next < treeOrder.Count; next++)
        {
            foreach (int line in LinesAt[treeOrder[next]])
            {
                int bus = Lines[line].OtherEnd(treeOrder[next]);
                if (Reference[bus] >= 0)
                    continue;
                (Reference[bus], ParentLine[bus]) = (reference, line);
                treeOrder.Add(bus);
            }
        }
    }
}
