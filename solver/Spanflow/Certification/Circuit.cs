namespace Spanflow.Certification;

/// <summary>A case's network as the model sees it, indexed by the case's own rows. It holds no load or limit.</summary>
internal sealed class Circuit
{
    private readonly Case source;

    public Circuit(Case grid, DispatchOptions options)
    {
        source = grid;
        (From, To) = (grid.Terminals.BranchFrom, grid.Terminals.BranchTo);
        BusInService = new bool[grid.Buses.Length];
        for (int bus = 0; bus < BusCount; bus++)
            BusInService[bus] = grid.Buses[bus].Type != BusType.Isolated;

        int count = BranchCount;
        (InService, Conducts) = (new bool[count], new bool[count]);
        (Impedance, ShiftRad, LossPerMw) = (new double[count], new double[count], new double[count]);
        bool series = options.BranchModel == BranchModel.Series;
        for (int index = 0; index < count; index++)
        {
            Branch branch = grid.Branches[index];
            (double r, double x) = (branch.ResistancePu, branch.ReactancePu);
            InService[index] = branch.InService && BusInService[From[index]] && BusInService[To[index]];
            Conducts[index] = InService[index] && !(series && x == 0 && r != 0);
            if (!Conducts[index] || (series && x == 0))
                continue;
            Impedance[index] = series ? (r * r + x * x) / x : x * (branch.Tap == 0 ? 1 : branch.Tap);
            ShiftRad[index] = series ? 0 : double.DegreesToRadians(branch.ShiftDeg);
            if (options.Losses == LossModel.Quadratic)
                LossPerMw[index] = (series ? r * Impedance[index] / x : r) / grid.BaseMva;
        }

        Islands = new Forest(BusCount, From, To, Conducts);
    }

    public int BusCount => BusInService.Length;

    public int BranchCount => From.Length;

    public int[] From { get; }

    public int[] To { get; }

    public bool[] BusInService { get; }

    public bool[] InService { get; }

    /// <summary>Whether a branch is in the graph: in service, and able to carry a flow.</summary>
    public bool[] Conducts { get; }

    public double[] Impedance { get; }

    public double[] ShiftRad { get; }

    /// <summary><c>ρ/S</c>, so that a branch loses this times the square of its flow.</summary>
    public double[] LossPerMw { get; }

    public Forest Islands { get; }

    public bool IsOnLoop(int branch) => Conducts[branch] && !Islands.IsBridge[branch];

    /// <summary>Whether another case has this same network, whatever its loads, offers and ratings.</summary>
    public bool Describes(Case grid)
    {
        if (grid.BaseMva != source.BaseMva || grid.Buses.Length != BusCount || grid.Branches.Length != BranchCount)
            return false;
        for (int bus = 0; bus < BusCount; bus++)
        {
            if (BusInService[bus] != (grid.Buses[bus].Type != BusType.Isolated))
                return false;
        }

        if (grid.Terminals == source.Terminals && grid.Branches == source.Branches)
            return true;
        for (int index = 0; index < BranchCount; index++)
        {
            (Branch a, Branch b) = (grid.Branches[index], source.Branches[index]);
            bool same = a.InService == b.InService
                && grid.Terminals.BranchFrom[index] == From[index] && grid.Terminals.BranchTo[index] == To[index]
                && a.ResistancePu.Equals(b.ResistancePu) && a.ReactancePu.Equals(b.ReactancePu)
                && a.Tap.Equals(b.Tap) && a.ShiftDeg.Equals(b.ShiftDeg);
            if (!same)
                return false;
        }

        return true;
    }

    /// <summary>
    /// The reference bus of each bus's island: its first of type 3, else with a unit, else its first.
    /// </summary>
    public int[] References(Case grid)
    {
        int[] rank = new int[BusCount], reference = new int[BusCount], root = Islands.Root;
        for (int unit = 0; unit < grid.Generators.Length; unit++)
        {
            if (grid.Generators[unit].InService)
                rank[grid.Terminals.GeneratorBus[unit]] = 1;
        }

        for (int bus = 0; bus < BusCount; bus++)
        {
            if (grid.Buses[bus].Type == BusType.Reference)
                rank[bus] = 2;
            if (bus == root[bus] || rank[bus] > rank[reference[root[bus]]])
                reference[root[bus]] = bus;
        }

        for (int bus = 0; bus < BusCount; bus++)
            reference[bus] = reference[root[bus]];
        return reference;
    }
}
