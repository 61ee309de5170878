namespace Spanflow.Harness.Peers;

/// <summary>
/// A general solver with the variants that suit it best. On each case its fastest right answer counts.
/// </summary>
/// <param name="Library">The native library that it needs.</param>
internal sealed record Peer(string Name, string Library, params Variant[] Variants)
{
    // On these problems both ways of pricing are much faster than the default, steepest edge.
    private static readonly string[] Devex = ["solver=simplex", "simplex_dual_edge_weight_strategy=1"];
    public static readonly string[] Dantzig = ["solver=simplex", "simplex_dual_edge_weight_strategy=0"];

    public static readonly Peer HighsSimplex = new(
        "HiGHS simplex",
        NativeLibraries.Highs,
        Variant.Highs(Formulation.Angles, Devex),
        Variant.Highs(Formulation.Angles, Dantzig),
        Variant.Highs(Formulation.Loops, Devex))
    {
        TakesQuadraticCosts = false,
    };

    public static readonly Peer HighsInteriorPoint = new(
        "HiGHS interior point",
        NativeLibraries.Highs,
        Variant.Highs(Formulation.Loops, "solver=ipm", "run_crossover=choose"),
        Variant.Highs(Formulation.FlowsAndAngles, "solver=ipm") with { IsFallback = true })
    {
        TakesQuadraticCosts = false,
    };

    /// <summary>What HiGHS runs in place of either method when a cost is quadratic.</summary>
    public static readonly Peer HighsActiveSet =
        new("HiGHS active set", NativeLibraries.Highs, Variant.Highs(Formulation.Loops))
        {
            TakesLinearCosts = false,
            ShareOfLimit = 0.2,
        };

    public static readonly Peer Lazy = new(
        "lazy HiGHS",
        NativeLibraries.Highs,
        Lazily(rowsPerRound: 120),
        Lazily(rowsPerRound: 15))
    {
        TakesQuadraticCosts = false,
    };

    public static readonly Peer Ipopt = new(
        "Ipopt",
        NativeLibraries.Ipopt,
        Variant.Ipopt(Formulation.Loops, "mehrotra_algorithm=yes"),
        Variant.Ipopt(Formulation.Loops, "mu_strategy=adaptive") with { IsFallback = true });

    public static IReadOnlyList<Peer> All { get; } = [HighsSimplex, HighsInteriorPoint, HighsActiveSet, Lazy, Ipopt];

    public bool IsInstalled => NativeLibraries.Has(Library);

    /// <summary>Less than 1 for a peer that stalls on large cases, long after another has answered.</summary>
    public double ShareOfLimit { get; private init; } = 1;

    private bool TakesLinearCosts { get; init; } = true;

    private bool TakesQuadraticCosts { get; init; } = true;

    public bool Takes(bool linearCosts) => linearCosts ? TakesLinearCosts : TakesQuadraticCosts;

    public override string ToString() => Name;

    private static Variant Lazily(int rowsPerRound) =>
        new($"{rowsPerRound} rows a round", (network, limit) => new LazyHighs(network, rowsPerRound).Solve(limit));
}
