using System.CommandLine;
using System.Globalization;

namespace Spanflow.Cli.Commands;

/// <summary>Reads lists of branch rows such as <c>3,7,10-14</c>.</summary>
internal static class RowList
{
    /// <summary>Ten rows for each bus of the largest case that is read; a range beyond it is a slip.</summary>
    private const int LastRow = 10_000_000;

    /// <summary>The flag's rows in rising order, each once, or null if the flag is absent.</summary>
    public static int[]? Rows(this ParseResult parsed, Option<string> flag)
    {
        if (parsed.GetValue(flag) is not { } text)
            return null;
        var ranges = new List<(int First, int Last)>();
        foreach (string item in text.Split(','))
        {
            string[] ends = item.Split('-', 2, StringSplitOptions.TrimEntries);
            if (!TryRow(ends[0], out int first) || !TryRow(ends[^1], out int last) || last < first)
                throw Flag.Refusal(flag, text, $"branch rows from 1 to {LastRow}, as in 3,7,10-14");
            ranges.Add((first, last));
        }

        ranges.Sort();
        var rows = new List<int>();
        foreach ((int first, int last) in ranges)
        {
            for (int row = rows.Count == 0 ? first : Math.Max(first, rows[^1] + 1); row <= last; row++)
                rows.Add(row);
        }

        return [.. rows];
    }

    private static bool TryRow(string text, out int row) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out row) && row is >= 1 and <= LastRow;
}
