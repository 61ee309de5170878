namespace Spanflow.Harness.Synthetic;

/// <summary>Copies of the 30-bus system on a square lattice, each an area with its own loads and costs.</summary>
internal static class TiledGrid
{
    private const int TileBuses = 30;
    private const double TieRatingMw = 65;

    // Ties join buses of the 132 kV level, as (this tile's bus, the neighbour's bus).
    private static readonly (int Here, int There)[] EastTies = [(2, 6), (5, 28)];
    private static readonly (int Here, int There)[] SouthTies = [(4, 7), (8, 3)];

    public static Case Draft(int busCount, PortableRandom random)
    {
        Case tile = Ieee30.Case;
        int tiles = (busCount + TileBuses / 2) / TileBuses;
        int columns = (int)Math.Ceiling(Math.Sqrt(tiles));
        List<Bus> buses = [];
        List<Generator> generators = [];
        List<Branch> branches = [];
        for (int copy = 0; copy < tiles; copy++)
        {
            long offset = copy * TileBuses;
            var (loadLevel, costLevel) = (random.Between(0.8, 1.1), random.Between(0.8, 1.25));
            buses.AddRange(tile.Buses.Select(bus => Copy(bus, copy, loadLevel * random.Between(0.9, 1.1))));
            generators.AddRange(tile.Generators.Select(
                unit => Copy(unit, offset, costLevel * random.Between(0.9, 1.1))));
            branches.AddRange(tile.Branches.Select(
                branch => branch with { From = branch.From + offset, To = branch.To + offset }));
            if ((copy + 1) % columns != 0 && copy + 1 < tiles)
                branches.AddRange(Ties(EastTies, copy, copy + 1, random));
            if (copy + columns < tiles)
                branches.AddRange(Ties(SouthTies, copy, copy + columns, random));
        }

        return new Case(tile.BaseMva, buses, generators, branches);
    }

    private static Bus Copy(Bus bus, int copy, double loadFactor) => new(bus.Number + copy * TileBuses)
    {
        Type = bus.Type == BusType.Reference && copy > 0 ? BusType.Generator : bus.Type,
        LoadMw = Printed.Mw(bus.LoadMw * loadFactor),
        Area = copy + 1,
    };

    private static Generator Copy(Generator unit, long offset, double costFactor)
    {
        var cost = (QuadraticCost)unit.Cost;
        return unit with
        {
            Bus = unit.Bus + offset,
            Cost = new QuadraticCost(
                Printed.Coefficient(cost.Quadratic * costFactor), Printed.Price(cost.Linear * costFactor)),
        };
    }

    private static IEnumerable<Branch> Ties(
        (int Here, int There)[] ends, int copy, int neighbour, PortableRandom random)
    {
        foreach (var (here, there) in ends)
        {
            double reactance = random.Between(0.1, 0.25);
            yield return new Branch(
                copy * TileBuses + here,
                neighbour * TileBuses + there,
                Printed.Coefficient(reactance / 4),
                Printed.Coefficient(reactance))
            {
                RatingMw = TieRatingMw,
            };
        }
    }
}
