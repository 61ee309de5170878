using System.Globalization;
using System.Text.RegularExpressions;

namespace Spanflow.Cli.Batch.Scenarios;

/// <summary>Reads the names of columns, in any letter case and with spaces or hyphens for underscores.</summary>
internal static partial class ColumnNames
{
    public const string Known =
        "load_scale, area_N_load_mw, bus_N_load_mw, gen_N_pmax_mw, gen_N_status or branch_N_status";

    public static bool IsKnown(string name) => Pattern().IsMatch(Standard(name));

    /// <summary>The column of that name, or null with the reason why the case has none.</summary>
    public static Column? Bind(string typed, Case grid, out string refusal)
    {
        string name = Standard(typed);
        refusal = $"is unknown. Remove it, or name it {Known}.";
        if (Pattern().Match(name) is not { Success: true } match)
            return null;
        if (name == "load_scale")
            return new Column(name, ColumnKind.LoadScale);

        long number = long.Parse(match.Groups["number"].ValueSpan, CultureInfo.InvariantCulture);
        string element = name[..name.IndexOf('_')];
        refusal = $"names {element} {number}, which the case does not have. Correct the number or remove the column.";
        if (element == "area")
            return Area(name, number, grid);
        if (element == "bus")
            return grid.Terminals.IndexOf(number) is >= 0 and int bus ? new(name, ColumnKind.BusLoad, bus) : null;

        int rows = element == "gen" ? grid.Generators.Length : grid.Branches.Length;
        refusal = $"names {element} row {number}, but the case has rows 1 to {rows}. Correct it or remove the column.";
        ColumnKind kind = element == "branch" ? ColumnKind.BranchStatus
            : name.EndsWith("status", StringComparison.Ordinal) ? ColumnKind.GeneratorStatus
            : ColumnKind.GeneratorMax;
        return number >= 1 && number <= rows ? new Column(name, kind, (int)number - 1) : null;
    }

    private static Column? Area(string name, long area, Case grid)
    {
        int[] all = [.. Enumerable.Range(0, grid.Buses.Length).Where(bus => grid.Buses[bus].Area == area)];
        int[] live = Array.FindAll(all, bus => grid.Buses[bus].Type != BusType.Isolated);
        double loadMw = live.Sum(bus => grid.Buses[bus].LoadMw);
        return all is [] ? null : new Column(name, ColumnKind.AreaLoad) { Buses = live, AreaLoadMw = loadMw };
    }

    private static string Standard(string name) => Gap().Replace(name.Trim().ToLowerInvariant(), "_");

    /// <summary>What stands between two words, with the zeros that pad a number.</summary>
    [GeneratedRegex(@"[\s_-](0+(?=[0-9]))?")]
    private static partial Regex Gap();

    [GeneratedRegex(
        """
        ^(load_scale
         |(area|bus)_(?<number>[0-9]{1,18})_load_mw
         |gen_(?<number>[0-9]{1,18})_(pmax_mw|status)
         |branch_(?<number>[0-9]{1,18})_status)$
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Pattern();
}
