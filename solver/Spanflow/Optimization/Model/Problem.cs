using Spanflow.Network;
using Spanflow.Sparse;
using Spanflow.Timing;

namespace Spanflow.Optimization;

/// <summary>What a basis and the iteration share: the network, the variables, the demand and the limits.</summary>
internal sealed class Problem
{
    /// <summary>
    /// Under <see cref="Goal.CostAndOverload"/>, an overload costs this many times the dearest price.
    /// </summary>
    private const double Prohibitive = 1e4;

    /// <summary>
    /// A unit starts within this many typical ranges, so that an unlimited one does not take everything.
    /// </summary>
    private const double FarthestStart = 10;

    private readonly double[] fixedDemand;

    public Problem(Case grid, PowerNetwork network, DispatchOptions options, Goal goal, SolveClock clock)
    {
        (Network, Clock) = (network, clock);
        double costWeight = goal is Goal.Cost or Goal.CostAndOverload ? 1 : 0;
        int capacity = grid.Generators.Length + (options.EnforceKvl ? 0 : network.BranchCount);
        Variables = new Variables(network.Ground, capacity);
        Offers = new Offers(grid, network, Variables, costWeight);
        (Demand, fixedDemand) = (new double[network.BusCount + 1], new double[network.BusCount]);
        ReadOnlySpan<Bus> buses = grid.Buses.AsSpan();
        for (int bus = 0; bus < buses.Length; bus++)
            fixedDemand[bus] = buses[bus].ShuntMw - Offers.FixedInjection[bus];
        FirstImbalance = Variables.Count;
        for (int island = 0; goal == Goal.Imbalance && island < network.Tree.References.Count; island++)
        {
            int reference = network.Tree.References[island];
            int shortage = Variables.Add(0, double.PositiveInfinity, slope: 1);
            int surplus = Variables.Add(double.NegativeInfinity, 0, slope: -1);
            Variables.Connect(shortage, network.Ground, reference, yield: 1);
            Variables.Connect(surplus, network.Ground, reference, yield: 1);
        }

        (PriceScale, PowerScale) = Scales();
        DearestPrice = Math.Max(PriceScale, Vectors.MaxAbs(Variables.Slope));
        if (options.Security == SecurityLevel.NMinus1)
            DearestPrice = Math.Max(DearestPrice, costWeight * options.OverloadPenalty);
        double intactPenalty = goal switch
        {
            Goal.Overload => 1,
            Goal.CostAndOverload => Prohibitive * DearestPrice,
            _ => double.PositiveInfinity,
        };
        BranchLimits limits = goal == Goal.Imbalance ? new(network) : new(network, grid, options);
        Watchlist = new Watchlist(network, limits, Variables, options.OverloadPenalty, intactPenalty);
        Losses = new LossExpansion(network, costWeight * options.LossWeight, PriceScale, convex: goal != Goal.Cost);
    }

    public PowerNetwork Network { get; }

    public SolveClock Clock { get; }

    public Variables Variables { get; }

    public Offers Offers { get; }

    public Watchlist Watchlist { get; }

    public LossExpansion Losses { get; }

    /// <summary>What the variables must supply at each bus. The entry of the ground means nothing.</summary>
    public double[] Demand { get; }

    /// <summary>
    /// Under <see cref="Goal.Imbalance"/>, each island has a shortage and a surplus, from this variable on.
    /// </summary>
    public int FirstImbalance { get; }

    /// <summary>A typical marginal cost.</summary>
    public double PriceScale { get; }

    /// <summary>A typical range of output.</summary>
    public double PowerScale { get; }

    public double DearestPrice { get; }

    public void SetLoads(ReadOnlySpan<double> loadsMw)
    {
        (bool[] live, double[] demand) = (Network.Live, Demand);
        for (int bus = 0; bus < loadsMw.Length; bus++)
            demand[bus] = live[bus] ? loadsMw[bus] + fixedDemand[bus] : 0;
    }

    /// <summary>
    /// Runs all units of an island at the one share of their ranges that meets its demand, so that flows start sane.
    /// </summary>
    public void ShareDemand()
    {
        int[] island = Network.Tree.Island;
        var demand = new double[Network.Tree.References.Count];
        var room = new double[demand.Length];
        foreach (int bus in Network.Tree.Order)
            demand[island[bus]] += Demand[bus];
        int end = Offers.UnitVariables;
        for (int j = 0; j < end; j++)
            room[IslandOf(j)] += Reach(j);
        for (int j = 0; j < end; j++)
            Variables.Value[j] = Reach(j) > 0 ? Reach(j) * Math.Min(demand[IslandOf(j)] / room[IslandOf(j)], 1) : 0;

        int IslandOf(int j) => island[Variables.To[j]];

        double Reach(int j) => Math.Min(Variables.Upper[j], Math.Min(demand[IslandOf(j)], FarthestStart * PowerScale));
    }

    // Geometric means, which the odd enormous price or range does not sway.
    private (double Price, double Power) Scales()
    {
        double priceExponents = 0, powerExponents = 0;
        int prices = 0, powers = 0;
        for (int j = 0; j < Variables.Count; j++)
        {
            double range = Variables.Upper[j] - Variables.Lower[j];
            double middle = double.IsFinite(range) ? range / 2 : 1;
            double price = Math.Abs(Variables.Slope[j]) + Variables.Curvature[j] * middle;
            if (price > 0)
                (priceExponents, prices) = (priceExponents + Math.ILogB(price), prices + 1);
            if (double.IsNormal(range))
                (powerExponents, powers) = (powerExponents + Math.ILogB(range), powers + 1);
        }

        return (Mean(priceExponents, prices, 1), Mean(powerExponents, powers, Network.Case.BaseMva));

        static double Mean(double exponents, int count, double otherwise) =>
            count > 0 ? Math.ScaleB(1, (int)Math.Ceiling(exponents / count)) : otherwise;
    }
}
