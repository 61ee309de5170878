namespace Spanflow.Cli.Batch.Scenarios;

/// <summary>The line that names the columns, and the separator that it shows.</summary>
internal sealed record TableHeader(int Line, char Separator, string[] Names)
{
    /// <summary>How far down a title and notes may push the header.</summary>
    private const int LastLine = 100;

    private int Width => Names.Skip(1).Count(name => name.Length > 0);

    /// <summary>
    /// Reads up to the first line that names a known column. Failing that it gives the widest line, so that the
    /// columns can be refused by name.
    /// </summary>
    public static TableHeader Find(TextReader text, TableFaults faults)
    {
        TableHeader? widest = null;
        for (int line = 1; line <= LastLine && text.ReadLine() is { } content; line++)
        {
            foreach (char separator in ",;\t")
            {
                var header = new TableHeader(line, separator, Split(content, separator));
                if (header.Width > 0 && header.Names.Any(ColumnNames.IsKnown))
                    return header;
                if (header.Width > (widest?.Width ?? 0)
                    && !content.StartsWith("sep=", StringComparison.OrdinalIgnoreCase))
                    widest = header;
            }
        }

        return widest ?? throw faults.Refusal(
            $"there is no header. Name a column of labels and then, after commas, any of {ColumnNames.Known}.");
    }

    /// <summary>The column of each cell of a row; null for the label and for a column without a name.</summary>
    /// <exception cref="Commands.UsageException">A column is unknown or appears twice.</exception>
    public Column?[] Bind(Case grid, TableFaults faults)
    {
        if (ColumnNames.IsKnown(Names[0]))
            faults.Add(Line, $"the first column holds labels, and cannot be {Names[0]}. Put one before it.");
        var columns = new Column?[Names.Length];
        var seen = new HashSet<string>();
        for (int cell = 1; cell < Names.Length; cell++)
        {
            if (Names[cell].Length == 0)
                continue;
            columns[cell] = ColumnNames.Bind(Names[cell], grid, out string refusal);
            if (columns[cell] is not { } column)
                faults.Add(Line, $"column {TableFaults.Quote(Names[cell])} {refusal}");
            else if (!seen.Add(column.Name))
                faults.Add(Line, $"column {TableFaults.Quote(Names[cell])} appears twice. Remove one.");
        }

        faults.ThrowIfAny();
        return columns;
    }

    /// <summary>No known name holds a separator or a quote, so only the first cell needs CSV's rules.</summary>
    private static string[] Split(string line, char separator)
    {
        int quoted = line.StartsWith('"') ? Math.Max(0, line.IndexOf($"\"{separator}", StringComparison.Ordinal)) : 0;
        string[] cells = line[quoted..].Split(separator);
        cells[0] = line[..quoted] + cells[0];
        return Array.ConvertAll(cells, cell => cell.Trim().Trim('"').Trim());
    }
}
