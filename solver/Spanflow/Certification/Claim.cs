namespace Spanflow.Certification;

/// <summary>
/// The figures of a result, read once into arrays by row. Nothing in it is trusted: a figure that is missing or
/// absurd is reported and becomes NaN, and those of elements out of service must be absent or 0.
/// </summary>
internal sealed class Claim
{
    private readonly Findings findings;

    private Claim(Case grid, Circuit circuit, DispatchOptions options, DispatchResult result, Findings findings)
    {
        (Grid, Circuit, Options, Result, this.findings) = (grid, circuit, options, result, findings);
        References = circuit.References(grid);
        (int units, int links) = (grid.Generators.Length, grid.DcLinks.Length);
        (int buses, int branches) = (circuit.BusCount, circuit.BranchCount);
        (OutputMw, SentMw, ReceivedMw) = (new double[units], new double[links], new double[links]);
        (FlowMw, LossMw, OverloadMw) = (new double[branches], new double[branches], new double[branches]);
        (ShadowPrice, WorstOutageRow) = (new double[branches], new int?[branches]);
        (AngleRad, Price, EnergyPrice) = (new double[buses], new double[buses], new double[buses]);
        (LossPrice, CongestionPrice) = (new double[buses], new double[buses]);
        HasDispatch = ReadGenerators() & ReadLinks() & ReadBranches();
        HasPrices = ReadBuses();
    }

    public Case Grid { get; }

    public Circuit Circuit { get; }

    public DispatchOptions Options { get; }

    public DispatchResult Result { get; }

    public int[] References { get; }

    public bool HasDispatch { get; }

    public bool HasPrices { get; }

    public double[] OutputMw { get; }

    public double[] SentMw { get; }

    public double[] ReceivedMw { get; }

    public double[] FlowMw { get; }

    public double[] LossMw { get; }

    public double[] OverloadMw { get; }

    public double[] ShadowPrice { get; }

    public int?[] WorstOutageRow { get; }

    public double[] AngleRad { get; }

    public double[] Price { get; }

    public double[] EnergyPrice { get; }

    public double[] LossPrice { get; }

    public double[] CongestionPrice { get; }

    /// <summary>Reads a result; null if its tables are not as long as the case's.</summary>
    public static Claim? Read(
        Case grid, Circuit circuit, DispatchOptions options, DispatchResult result, Findings findings)
    {
        bool fits = Fits("generators", result.Generators.Count, grid.Generators.Length)
            & Fits("branches", result.Branches.Count, grid.Branches.Length)
            & Fits("buses", result.Buses.Count, grid.Buses.Length)
            & Fits("DC links", result.DcLinks.Count, grid.DcLinks.Length);
        return fits ? new Claim(grid, circuit, options, result, findings) : null;

        bool Fits(string table, int stated, int actual)
        {
            if (stated != actual)
                findings.Fail($"the result has {stated} {table}, but the case has {actual}");
            return stated == actual;
        }
    }

    public bool UnitInService(int unit) =>
        Grid.Generators[unit].InService && Circuit.BusInService[Grid.Terminals.GeneratorBus[unit]];

    public bool LinkInService(int link) =>
        Grid.DcLinks[link].InService
        && Circuit.BusInService[Grid.Terminals.LinkFrom[link]] && Circuit.BusInService[Grid.Terminals.LinkTo[link]];

    private bool ReadGenerators()
    {
        var reader = new RowReader(findings, Table.Generator, "output");
        for (int unit = 0; unit < OutputMw.Length; unit++)
        {
            GeneratorResult row = Result.Generators[unit];
            bool matches = row.Row == unit + 1 && row.Bus == Grid.Generators[unit].Bus;
            reader.Start(unit, matches, row.InService, UnitInService(unit));
            OutputMw[unit] = reader.Essential(row.OutputMw, Tolerances.LargestPowerMw);
        }

        return reader.IsComplete;
    }

    private bool ReadLinks()
    {
        var reader = new RowReader(findings, Table.Link, "transfer");
        for (int link = 0; link < SentMw.Length; link++)
        {
            DcLinkResult row = Result.DcLinks[link];
            bool matches =
                row.Row == link + 1 && row.From == Grid.DcLinks[link].From && row.To == Grid.DcLinks[link].To;
            reader.Start(link, matches, row.InService, LinkInService(link));
            SentMw[link] = reader.Essential(row.SentMw, Tolerances.LargestPowerMw);
            ReceivedMw[link] = reader.Derived(row.ReceivedMw);
        }

        return reader.IsComplete;
    }

    private bool ReadBranches()
    {
        var reader = new RowReader(findings, Table.Branch, "flow");
        for (int index = 0; index < FlowMw.Length; index++)
        {
            BranchResult row = Result.Branches[index];
            ref readonly Branch branch = ref Grid.Branches.ItemRef(index);
            bool matches = row.Row == index + 1 && row.From == branch.From && row.To == branch.To;
            reader.Start(index, matches, row.InService, Circuit.InService[index]);
            FlowMw[index] = reader.Essential(row.FlowMw, Tolerances.LargestPowerMw);
            LossMw[index] = reader.Derived(row.LossMw);
            ShadowPrice[index] = reader.Derived(row.ShadowPrice);
            OverloadMw[index] = reader.Derived(row.OverloadMw ?? 0);
            WorstOutageRow[index] = row.WorstOutage;
        }

        return reader.IsComplete;
    }

    private bool ReadBuses()
    {
        var reader = new RowReader(findings, Table.Bus, "price");
        Residual angle = findings.Watch(Measure.Rule, Table.Bus, "has an angle, though there are none without KVL");
        for (int bus = 0; bus < Price.Length; bus++)
        {
            BusResult row = Result.Buses[bus];
            reader.Start(bus, row.Number == Grid.Buses[bus].Number, row.InService, Circuit.BusInService[bus]);
            Price[bus] = reader.Essential(row.Price, Tolerances.LargestFigure);
            EnergyPrice[bus] = reader.Derived(row.EnergyPrice);
            LossPrice[bus] = reader.Derived(row.LossPrice);
            CongestionPrice[bus] = reader.Derived(row.CongestionPrice);
            if (Options.EnforceKvl)
                AngleRad[bus] = double.DegreesToRadians(reader.Derived(row.AngleDeg));
            else
                angle.Require(bus, row.AngleDeg is null);
        }

        return reader.IsComplete;
    }
}
