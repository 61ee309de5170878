namespace Spanflow.Harness;

/// <summary>The check that every solver's answer must pass before its time counts.</summary>
internal static class Residual
{
    /// <summary>The certificate's own tolerance on equations and limits.</summary>
    public const double ToleranceMw = 1e-5;

    /// <summary>The largest error in any equation or limit, in MW.</summary>
    public static double Of(Certificate check) =>
        Math.Max(Math.Max(check.BalanceMw, check.KvlMw), Math.Max(check.LimitMw, check.OutageMw));
}
