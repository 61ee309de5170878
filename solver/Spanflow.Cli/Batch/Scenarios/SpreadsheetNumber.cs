using System.Globalization;
using System.Text.RegularExpressions;

namespace Spanflow.Cli.Batch.Scenarios;

/// <summary>A finite number as a spreadsheet in any locale writes it.</summary>
/// <param name="Value">Its value, a lone point or comma being taken for the decimal mark.</param>
/// <param name="Mark">Its decimal mark, if it has one.</param>
/// <param name="IsDoubtful">Whether that mark could as well group thousands, as in <c>1,250</c>.</param>
internal readonly partial record struct SpreadsheetNumber(double Value, char? Mark, bool IsDoubtful)
{
    private static readonly NumberFormatInfo Point = new(), Comma = new() { NumberDecimalSeparator = "," };

    public static SpreadsheetNumber? Read(ReadOnlySpan<char> text)
    {
        if (text is ['\u2212', .. var magnitude])
            text = string.Concat("-", magnitude);
        int at = text.LastIndexOfAny('.', ',');
        char? mark = at < 0 ? null : text[at];
        if (Plain(text, mark) is { } value)
            return new SpreadsheetNumber(value, mark, at == text.Length - 4 && Doubtful().IsMatch(text));
        if (Grouped().Match(text.ToString()) is not { Success: true } grouped)
            return null;
        mark = grouped.Groups["mark"].Value is [char found] ? found : null;
        string digits = grouped.Value.Replace(grouped.Groups["gap"].Value, "", StringComparison.Ordinal);
        return Plain(digits, mark) is { } whole ? new SpreadsheetNumber(whole, mark, IsDoubtful: false) : null;
    }

    private static double? Plain(ReadOnlySpan<char> text, char? mark) =>
        double.TryParse(text, NumberStyles.Float, mark == ',' ? Comma : Point, out double value)
        && double.IsFinite(value)
            ? value + 0.0
            : null;

    [GeneratedRegex("^[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex Doubtful();

    [GeneratedRegex(
        @"^[+-]?[1-9][0-9]{0,2}(?<gap>[.,'\u2019\p{Zs}])[0-9]{3}(\k<gap>[0-9]{3})*((?!\k<gap>)(?<mark>[.,])[0-9]+)?$")]
    private static partial Regex Grouped();
}
