using System.Globalization;
using Spanflow.Cli.Output;

namespace Spanflow.Cli.Summary;

/// <summary>The sentences that the summary, the page and <c>verify</c> have in common.</summary>
internal static class Wording
{
    /// <summary>The status, and whether the dispatch is secure.</summary>
    public static (string Text, Tone Tone) Verdict(Digest digest)
    {
        DispatchOptions options = digest.Result.Options;
        bool isPartial = options.Outages is not null || options.SkippedOutages.Count > 0;
        return digest.Result.Status switch
        {
            DispatchStatus.Infeasible => ("infeasible: no dispatch keeps the limits of the intact network", Tone.Bad),
            DispatchStatus.Limit => ("limit: stopped by the time limit or an interrupt", Tone.Bad),
            DispatchStatus.Failed => ("failed: numerical trouble left no certified dispatch", Tone.Bad),
            _ when options.Security == SecurityLevel.N =>
                ("optimal for the intact network; outages need --security n-1", Tone.Good),
            _ when digest.Overloads.Count > 0 =>
                ($"optimal, but not N-1 secure: outages overload {Branches(digest.Overloads.Count)}", Tone.Caution),
            _ => (isPartial ? "optimal and secure against the chosen outages" : "optimal and N-1 secure", Tone.Good),
        };
    }

    public static string Buses(int count) => Figure.Count(count, "bus", "buses");

    public static string Size(Case grid) =>
        $"{Buses(grid.Buses.Length)}, "
        + $"{Figure.Count(grid.Generators.Length, "generator", "generators")}, {Branches(grid.Branches.Length)}"
        + (grid.DcLinks.IsEmpty ? "" : $", {Figure.Count(grid.DcLinks.Length, "DC link", "DC links")}");

    /// <summary>The outages that are not enforced, because they would split an island.</summary>
    public static string Islanding(IReadOnlyList<int> rows, int shown) =>
        $"{Figure.Count(rows.Count, "outage", "outages")} would split the network: "
        + $"{(rows.Count == 1 ? "branch" : "branches")} {RowList(rows, shown)}";

    /// <summary>What would have to give, largest first.</summary>
    public static IEnumerable<string> Causes(Digest digest) =>
        digest.Result.Infeasibilities.OrderByDescending(cause => cause.Mw).Select(cause => cause.Kind switch
        {
            InfeasibilityKind.BranchOverload =>
                $"branch {digest.BranchLabel(cause.Branch!.Value, 32)} "
                + $"must carry {Figure.Amount(cause.Mw)} MW over its limit",
            InfeasibilityKind.IslandShortage =>
                $"the island of {digest.BusLabel(cause.Bus!.Value, 16)} is {Figure.Amount(cause.Mw)} MW short",
            _ => $"the island of {digest.BusLabel(cause.Bus!.Value, 16)} has a surplus of {Figure.Amount(cause.Mw)} MW",
        });

    public static string Certificate(Certificate certificate, bool isLocalOptimum) =>
        !certificate.Holds ? $"fails: {certificate.Failures[0]}"
        : isLocalOptimum ? "holds; negative prices or resistances make the optimum local"
        : "holds";

    public static (string Check, string Residual)[] Residuals(Certificate certificate) =>
    [
        ("Balance at every bus", $"{Figure.Scientific(certificate.BalanceMw)} MW"),
        ("Kirchhoff's voltage law", $"{Figure.Scientific(certificate.KvlMw)} MW"),
        ("Limits of the intact network", $"{Figure.Scientific(certificate.LimitMw)} MW"),
        ("Limits after outages", $"{Figure.Scientific(certificate.OutageMw)} MW"),
        ("Optimality, relative", Figure.Scientific(certificate.Optimality)),
    ];

    /// <summary>The problem that was solved, as the flags that ask for it.</summary>
    public static string Flags(DispatchOptions options)
    {
        const int RowsShown = 12;
        var defaults = new DispatchOptions();
        static string Number(string flag, double value, double usual) =>
            value == usual ? "" : $" {flag} {value.ToString(CultureInfo.InvariantCulture)}";
        return $"--security {Words.Security[options.Security]} --losses {Words.Losses[options.Losses]}"
            + $" --branch-model {Words.BranchModel[options.BranchModel]}{(options.EnforceKvl ? "" : " --no-kvl")}"
            + Number("--loss-weight", options.LossWeight, defaults.LossWeight)
            + Number("--overload-penalty", options.OverloadPenalty, defaults.OverloadPenalty)
            + Number("--emergency-scale", options.EmergencyScale, defaults.EmergencyScale)
            + (options.Outages is null ? "" : $" --outages {RowList(options.Outages, RowsShown)}")
            + (options.SkippedOutages.Count == 0 ? ""
                : $" --skip-outages {RowList(options.SkippedOutages, RowsShown)}");
    }

    /// <summary>A table's title, which says how much of it is shown.</summary>
    public static string Title(string title, int count, int shown, string order) =>
        count <= shown ? title : $"{title}: the {shown} {order} of {Figure.Whole(count)}";

    private static string Branches(int count) => Figure.Count(count, "branch", "branches");

    private static string RowList(IReadOnlyList<int> rows, int shown) =>
        rows.Count == 0 ? "(none)" : string.Join(',', rows.Take(shown)) + (rows.Count > shown ? ",..." : "");
}
