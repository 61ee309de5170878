namespace Spanflow.Harness.Synthetic;

/// <summary>
/// A grid in three layers, numbered in this order: a meshed backbone with the large units, a regional mesh joined to
/// it by transformers, and radial spurs. Loads and small units sit on the last two.
/// </summary>
internal static class GeographicGrid
{
    private const double BaseMva = 100;
    private const double BackboneShare = 0.1;
    private const double SpurShare = 0.2;
    private const double BackboneRoutesPerBus = 1.5;
    private const double RegionalRoutesPerBus = 1.3;
    private const double LoadedBusShare = 0.7;
    private const double SmallUnitShare = 0.08;
    private const double LargeUnitShare = 0.4;
    private const double QuadraticOfferShare = 0.3;
    private const double CapacityOverLoad = 1.5;

    private static readonly Circuit Backbone = new(Reactance: 0.012, XOverR: 12, RatingMw: 900, DoubleShare: 0.25);
    private static readonly Circuit Transformer = new(Reactance: 0.03, XOverR: 40, RatingMw: 400, DoubleShare: 0.3);
    private static readonly Circuit Regional = new(Reactance: 0.05, XOverR: 4, RatingMw: 150, DoubleShare: 0.06);
    private static readonly Circuit Spur = new(Reactance: 0.04, XOverR: 4, RatingMw: 150, DoubleShare: 0.05);

    public static Case Draft(int busCount, PortableRandom random)
    {
        int backbone = Math.Max(4, (int)(BackboneShare * busCount));
        int regional = busCount - backbone - (int)(SpurShare * busCount);
        double[] loads = [.. Enumerable.Range(0, busCount).Select(bus => bus < backbone ? 0 : Load(random))];
        Generator[] units = Units(backbone, busCount, loads.Aggregate(0.0, (sum, load) => sum + load), random);

        HashSet<long> generating = [.. units.Select(unit => unit.Bus)];
        var buses = loads.Select((loadMw, bus) => new Bus(bus + 1)
        {
            LoadMw = loadMw,
            Type = bus == 0 ? BusType.Reference : generating.Contains(bus + 1) ? BusType.Generator : BusType.Load,
        });
        return new Case(BaseMva, buses, units, Branches(backbone, regional, busCount, random));
    }

    private static double Load(PortableRandom random) =>
        random.Chance(LoadedBusShare) ? Printed.Mw(random.Skewed(2, 90)) : 0;

    private static List<Branch> Branches(int backbone, int regional, int busCount, PortableRandom random)
    {
        var upper = new Mesh(backbone, BackboneRoutesPerBus, random);
        var lower = new Mesh(regional, RegionalRoutesPerBus, random);
        List<Branch> branches = [];
        foreach (var (from, to, length) in upper.Routes)
            Connect(Backbone, from, to, length);
        for (int bus = 0; bus < backbone; bus++)
            Connect(Transformer, bus, backbone + lower.SiteUnder(upper, bus), random.Between(0.7, 1.3));
        foreach (var (from, to, length) in lower.Routes)
            Connect(Regional, backbone + from, backbone + to, length);

        // A spur hangs from any earlier bus below the backbone, so some are several buses long.
        for (int bus = backbone + regional; bus < busCount; bus++)
            Connect(Spur, backbone + random.Below(bus - backbone), bus, random.Between(0.3, 1.5));
        return branches;

        void Connect(Circuit circuit, int from, int to, double length)
        {
            double reactance = circuit.Reactance * length;
            double resistance = reactance / (circuit.XOverR * random.Between(0.7, 1.3));
            var branch = new Branch(from + 1, to + 1, Printed.Coefficient(resistance), Printed.Coefficient(reactance))
            {
                RatingMw = circuit.RatingMw,
            };
            branches.AddRange(Enumerable.Repeat(branch, random.Chance(circuit.DoubleShare) ? 2 : 1));
        }
    }

    private static Generator[] Units(int backbone, int busCount, double loadMw, PortableRandom random)
    {
        (int Bus, double Size)[] sites =
        [
            .. Pick(0, backbone, LargeUnitShare).Select(bus => (bus, random.Skewed(200, 1200))),
            .. Pick(backbone, busCount - backbone, SmallUnitShare).Select(bus => (bus, random.Skewed(20, 150))),
        ];
        double mwPerSize = CapacityOverLoad * loadMw / sites.Aggregate(0.0, (sum, site) => sum + site.Size);
        return [.. sites.Select(site => Unit(site.Bus, site.Size * mwPerSize, random))];

        IEnumerable<int> Pick(int first, int count, double share) =>
            random.Shuffled(Enumerable.Range(first, count)).Take((int)Math.Ceiling(share * count)).Order();
    }

    private static Generator Unit(int bus, double maxMw, PortableRandom random)
    {
        double minMw = random.Chance(0.5) ? maxMw * random.Between(0.1, 0.3) : 0;
        double price = random.Between(8, 60);
        double priceRise = random.Chance(QuadraticOfferShare) ? price * random.Between(0.03, 0.15) : 0;
        var cost = new QuadraticCost(Printed.Coefficient(priceRise / (2 * maxMw)), Printed.Price(price));
        return new Generator(bus + 1, Printed.Mw(minMw), Printed.Mw(maxMw), cost);
    }

    /// <param name="Reactance">Per unit, for a route one cell of its mesh long.</param>
    /// <param name="DoubleShare">The share of routes that have two circuits.</param>
    private sealed record Circuit(double Reactance, double XOverR, double RatingMw, double DoubleShare);
}
