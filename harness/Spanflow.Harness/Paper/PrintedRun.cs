namespace Spanflow.Harness.Paper;

/// <summary>A dispatch as Zhu, Irving and Xu (1998) print it, turned from per unit into MW.</summary>
internal sealed record PrintedRun(double[] OutputsMw, double GenerationMw, double LossMw, double Cost)
{
    public const string Computer = "ALPHA 400/610";

    /// <summary>The total generation in Table 4's column for Alsac and Stott's exact method.</summary>
    public const double ExactGenerationMw = 290.50;

    public static readonly PrintedRun Table3 = new([175.95, 48.84, 21.52, 22.29, 12.27, 12.00], 292.86, 9.46, 802.3986);

    public static readonly PrintedRun Table4 =
        new([141.27, 50.08, 24.06, 35.00, 20.11, 19.91], 290.434, 7.034, 813.2135);

    /// <summary>The two columns of Table 5. That with KVL is the run of Table 4.</summary>
    public static readonly (double ErrorPercent, double LossMw, double Ms)
        WithKvl = (0.0226, 7.034, 140), WithoutKvl = (0.1860, 7.401, 125);
}
