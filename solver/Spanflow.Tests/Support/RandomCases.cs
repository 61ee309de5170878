using CsCheck;

namespace Spanflow.Tests.Support;

/// <summary>
/// Small networks that are awkward on purpose. Values come from short lists, so that offers are equal, branches are
/// twins and limits are met exactly. No cost can fall without end, and no loop is resonant.
/// </summary>
internal static class RandomCases
{
    private const double Infinity = double.PositiveInfinity;

    public static Gen<double> LoadsMw { get; } = Pick(0.0, 0, 0, 10, 20, 20, 30, 50, 17.3, -10);

    public static Gen<double> RatingsMw { get; } = Pick(0.0, 0, 20, 30, 50, 50, 80, 100, 200, 41.7);

    public static Gen<double> EmergencyRatingsMw { get; } = Pick(0.0, 0, 0, 30, 60, 120);

    /// <summary>
    /// Costs that rise everywhere at 10 $/MWh or more above 0 MW, which suit a unit without a maximum.
    /// </summary>
    public static Gen<Cost> RisingCosts { get; } = Gen.Frequency(
        (5, Pick(10.0, 20, 20, 20, 30).Select(Cost (price) => new QuadraticCost(0, price))),
        (3, Gen.Select(Pick(0.01, 0.05, 1e-5), Pick(10.0, 20, 23.7), Cost (a, b) => new QuadraticCost(a, b, 100))),
        (2, Pick(0.0, 0, 10, 15).Array[1, 4].Select(Stepped)));

    public static Gen<Cost> Costs { get; } = Gen.Frequency(
        (12, RisingCosts), (1, Pick(0.0, 0, 0.001, -5).Select(Cost (price) => new QuadraticCost(0, price))));

    public static Gen<(double MinMw, double MaxMw)> UnitLimits { get; } =
        Pick<(double, double)>(
            (0, 50), (0, 50), (0, 100), (0, 100), (0, 300), (10, 60), (20, 20), (0, 0), (-30, 0), (-20, 40));

    /// <summary>The seven reference modes, and less often any mixture of the options.</summary>
    public static Gen<DispatchOptions> Options { get; } = Gen.Frequency(
        (3, Pick([.. ReferenceRow.Modes]).Select(ReferenceRow.OptionsOf)),
        (1, Gen.Select(
            Pick([.. ReferenceRow.Modes]).Select(ReferenceRow.OptionsOf),
            Gen.Enum<SecurityLevel>(),
            Gen.Enum<BranchModel>(),
            Pick(0.0, 3.4),
            Pick(2000.0, 15, 0),
            Pick(1.0, 1.2, 0.8),
            (mode, security, model, weight, penalty, scale) => mode with
            {
                Security = security,
                BranchModel = model,
                LossWeight = weight,
                OverloadPenalty = penalty,
                EmergencyScale = scale,
            })));

    public static Gen<Case> Networks { get; } =
        Gen.Frequency((6, Gen.Int[1, 7]), (3, Gen.Int[8, 14]), (1, Gen.Int[15, 30])).SelectMany(OfSize);

    public static Gen<Trial> Trials { get; } = Gen.Select(Networks, Options, Rarely(8), Gen.Int[0, 99], WithOutages);

    /// <summary>
    /// A network of buses numbered from 1, most of them joined by a tree, with further branches across it.
    /// </summary>
    public static Gen<Case> OfSize(int size)
    {
        Gen<int> bus = Gen.Int[1, size];
        return Gen.Select(
            Gen.Select(LoadsMw, Rarely(12), Rarely(6), Rarely(40)).Array[size],
            Gen.Select(Branches(bus), Rarely(15)).Array[size - 1],
            Gen.Select(Branches(bus), Rarely(4)).Array[0, size + 1],
            Units(bus).Array[1 + size / 2, 2 + size],
            Gen.Frequency((3, Gen.Const(Array.Empty<DcLink>())), (1, Links(bus).Array[1, 2])),
            (nodes, tree, chords, units, links) =>
            {
                var buses = nodes.Select((node, index) => new Bus(index + 1)
                {
                    LoadMw = node.Item1,
                    ShuntMw = node.Item2 ? 2 : 0,
                    Type = node.Item4 && index > 0 ? BusType.Isolated : node.Item3 ? BusType.Reference : BusType.Load,
                });
                List<Branch> branches = [];
                foreach (var (index, (branch, cut)) in tree.Index())
                {
                    if (!cut)
                        branches.Add(branch with { From = 1 + branch.From % (index + 1), To = index + 2 });
                }

                foreach (var (branch, twin) in chords)
                {
                    if (twin && branches.Count > 0)
                        branches.Add(branches[(int)branch.From % branches.Count]);
                    else if (branch.From != branch.To || branch.From == size)
                        branches.Add(branch);
                }

                return new Case(100, buses, units, branches, links);
            });
    }

    public static Gen<T> Pick<T>(params T[] values) => Gen.Int[0, values.Length - 1].Select(index => values[index]);

    public static Gen<bool> Rarely(int oneIn) => Gen.Int[1, oneIn].Select(draw => draw == oneIn);

    private static Trial WithOutages(Case grid, DispatchOptions options, bool limited, int draw)
    {
        if (!limited || grid.Branches.IsEmpty || options.Security == SecurityLevel.N)
            return new(grid, options);
        int[] rows = [.. Enumerable.Range(1, grid.Branches.Length).Where(row => (row + draw) % 3 == 0)];
        return new(grid, draw % 2 == 0 ? options with { Outages = rows } : options with { SkippedOutages = rows });
    }

    // The negative reactances are no sum of the positive ones, alone or in parallel.
    private static Gen<Branch> Branches(Gen<int> bus) => Gen.Select(
        Gen.Select(bus, bus),
        Gen.Frequency(
            (14, Gen.Select(Pick(0.0, 0.01, 0.01, 0.02), Pick(0.1, 0.1, 0.2, 0.05, 0.137))),
            (3, Pick<(double, double)>((0, 0), (0, 0), (0, 0), (0, 0), (0.002, 0))),
            (1, Pick<(double, double)>((0, -0.013_71), (0.001, -0.029_13), (0, -0.713_7))),
            (1, Pick<(double, double)>((0, 1e-6), (1e-5, 1e-4), (0.05, 10), (-0.003, 0.1)))),
        Gen.Select(RatingsMw, EmergencyRatingsMw),
        Gen.Frequency((9, Gen.Const((0.0, 0.0))), (1, Gen.Select(Pick(0.0, 0.95, 1.05), Pick(0.0, 2, -1)))),
        Gen.Frequency((9, Pick((0.0, 0.0), (-360, 360))), (1, Pick((-3.0, 3.0), (-360, 2), (-1, 30)))),
        Rarely(20),
        (ends, impedance, ratings, transformer, angles, open) =>
            new Branch(ends.Item1, ends.Item2, impedance.Item1, impedance.Item2)
            {
                // Without KVL, an unrated negative resistance could make any amount of power.
                RatingMw = impedance.Item1 < 0 ? 60 : ratings.Item1,
                EmergencyRatingMw = ratings.Item2,
                Tap = transformer.Item1,
                ShiftDeg = Math.Abs(impedance.Item2) < 0.01 ? 0 : transformer.Item2,
                MinAngleDeg = angles.Item1,
                MaxAngleDeg = angles.Item2,
                InService = !open,
            });

    private static Gen<Generator> Units(Gen<int> bus) => Gen.Frequency(
        (20, Gen.Select(bus, UnitLimits, Costs, Rarely(15), (at, limits, cost, off) =>
            new Generator(at, limits.MinMw, limits.MaxMw, cost) { InService = !off })),
        (3, Gen.Select(bus, RisingCosts, (at, cost) => new Generator(at, 0, Infinity, cost))),
        (1, bus.Select(at => new Generator(at, -Infinity, Infinity, new QuadraticCost(0.1, 20)))));

    private static Gen<DcLink> Links(Gen<int> bus) => Gen.Select(
        Gen.Select(bus, bus),
        Pick((-40.0, 40.0), (-40, 40), (0, 30), (-25, -5), (10, 10)),
        Pick((0.0, 0.0), (0, 0.03), (1, 0.03)),
        Pick<Cost?>(null, null, new QuadraticCost(0.02, 1), new PiecewiseLinearCost([(-10, 20), (0, 0), (10, 20)])),
        Rarely(10),
        (ends, limits, losses, cost, off) => new DcLink(ends.Item1, ends.Item2, limits.Item1, limits.Item2)
        {
            FixedLossMw = losses.Item1,
            LossFraction = losses.Item2,
            Cost = cost,
            InService = !off,
        });

    private static Cost Stepped(double[] rises)
    {
        List<(double OutputMw, double CostPerHour)> points = [(0, 0)];
        double price = 10;
        foreach (double rise in rises)
            points.Add((points[^1].OutputMw + 20, points[^1].CostPerHour + 20 * (price += rise)));
        return new PiecewiseLinearCost(points);
    }
}
