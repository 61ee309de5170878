namespace Spanflow.Cli.Batch.Scenarios;

/// <summary>Reads the values of one table, and learns from them which decimal mark it uses.</summary>
internal sealed class CellReader(TableFaults faults)
{
    private readonly HashSet<char> certainMarks = [];
    private readonly Dictionary<char, (int Line, Column Column, string Text)> firstDoubts = [];

    /// <summary>The value of a cell: NaN if it is empty, or if it is refused, which adds a fault.</summary>
    public double Read(ReadOnlySpan<char> text, Column column, int line)
    {
        if (text.IsEmpty)
            return double.NaN;
        (double? value, string remedy) = column.Kind switch
        {
            ColumnKind.GeneratorStatus or ColumnKind.BranchStatus =>
                (Status(text), "Give 1 for in service or 0 for out"),
            ColumnKind.GeneratorMax when Is(text, "inf") || Is(text, "infinity") => (double.PositiveInfinity, ""),
            ColumnKind.LoadScale when text is [.. var percent, '%'] =>
                (Number(percent.TrimEnd(), column, line) / 100, "Give a number"),
            ColumnKind.AreaLoad when column.AreaLoadMw == 0 =>
                (Number(text, column, line) is 0 ? 0 : null, "The area has no load to scale. Set its buses' loads"),
            _ => (Number(text, column, line), "Give a number"),
        };
        if (value is null)
            faults.Add(line, $"{column.Name} cannot be {TableFaults.Quote(text)}. {remedy}, or leave the cell empty.");
        return value ?? double.NaN;
    }

    /// <summary>
    /// Refuses numbers such as <c>1,250</c>, unless their mark is the only decimal mark of the table's other numbers
    /// or, where those have none, the one that goes with its separator.
    /// </summary>
    public void RefuseAmbiguous(char separator)
    {
        if (certainMarks.Count == 0 && separator != '\t')
            certainMarks.Add(separator == ';' ? ',' : '.');
        foreach ((char mark, (int line, Column column, string text)) in firstDoubts)
        {
            if (certainMarks.SetEquals([mark]))
                continue;
            faults.Add(
                line,
                $"{column.Name} is '{text}', which is ambiguous: '{mark}' may mark decimals or thousands. " +
                $"Write {text}0 or {text.Remove(text.Length - 4, 1)}, and save without thousands separators.");
        }
    }

    private static bool Is(ReadOnlySpan<char> text, string word) =>
        text.Equals(word, StringComparison.OrdinalIgnoreCase);

    private static double? Status(ReadOnlySpan<char> text) =>
        Is(text, "true") ? 1
        : Is(text, "false") ? 0
        : SpreadsheetNumber.Read(text) is { Value: 0 or 1 } number ? number.Value
        : null;

    private double? Number(ReadOnlySpan<char> text, Column column, int line)
    {
        SpreadsheetNumber? number = SpreadsheetNumber.Read(text);
        if (number is { Mark: { } certain, IsDoubtful: false })
            certainMarks.Add(certain);
        else if (number is { Mark: { } doubtful } && !firstDoubts.ContainsKey(doubtful))
            firstDoubts[doubtful] = (line, column, text.ToString());
        return number?.Value;
    }
}
