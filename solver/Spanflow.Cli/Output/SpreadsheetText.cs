using System.Globalization;

namespace Spanflow.Cli.Output;

/// <summary>Keeps users' text from being run as a formula when a CSV file is opened in a spreadsheet.</summary>
internal static class SpreadsheetText
{
    /// <summary>Puts an apostrophe before text that starts as a formula does. Quoting is the writer's job.</summary>
    public static string Escape(string text)
    {
        bool startsAsFormula = text is ['\t' or '\r' or '\n', ..]
            || text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..];
        return startsAsFormula && !IsNumber(text) ? "'" + text : text;
    }

    private static bool IsNumber(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value);
}
