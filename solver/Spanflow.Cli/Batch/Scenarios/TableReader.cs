using nietras.SeparatedValues;

namespace Spanflow.Cli.Batch.Scenarios;

/// <summary>Reads the rows of a scenario table one by one, and checks each.</summary>
internal sealed class TableReader
{
    private readonly TextReader text;
    private readonly TableFaults faults;
    private readonly TableHeader header;
    private readonly Column?[] columnOfCell;
    private readonly CellReader cells;
    private int line;
    private int? firstShortLine;

    /// <exception cref="Commands.UsageException">The header is refused.</exception>
    public TableReader(TextReader text, Case grid, TableFaults faults)
    {
        (this.text, this.faults, cells) = (text, faults, new CellReader(faults));
        header = TableHeader.Find(text, faults);
        columnOfCell = header.Bind(grid, faults);
        Columns = [.. columnOfCell.OfType<Column>()];
        line = header.Line + 1;
    }

    public Column[] Columns { get; }

    /// <summary>Hands over each row that is not empty. The rows count only if the whole table passes.</summary>
    /// <exception cref="Commands.UsageException">The table is refused.</exception>
    public void ReadRows(Action<Scenario> take, Action<string> warn)
    {
        try
        {
            using SepReader reader = Sep.New(header.Separator)
                .Reader(options => options with { HasHeader = false, DisableColCountCheck = true })
                .From(text);
            foreach (SepReader.Row row in reader)
            {
                if (Read(row) is { } scenario)
                    take(scenario);

                // Sep's own line numbers run ahead on a table of one row that has no line end.
                line += 1 + row.Span.Count('\n') + row.Span.Count('\r') - row.Span.Count("\r\n");
            }
        }
        catch (NotSupportedException)
        {
            throw faults.Refusal($"the row on line {line} does not end. Close its quotation mark.");
        }

        cells.RefuseAmbiguous(header.Separator);
        faults.ThrowIfAny();
        if (firstShortLine is { } shortLine)
            warn($"line {shortLine} has fewer cells than the header. Missing cells count as empty.");
    }

    private Scenario? Read(SepReader.Row row)
    {
        string label = Unquoted(row[0].Span).ToString();
        bool isEmpty = string.IsNullOrWhiteSpace(label);
        bool isShort = false;
        double[] values = new double[Columns.Length];
        int next = 0;
        for (int cell = 1; cell < Math.Max(row.ColCount, columnOfCell.Length); cell++)
        {
            ReadOnlySpan<char> content = cell < row.ColCount ? Unquoted(row[cell].Span).Trim() : [];
            isEmpty &= content.IsEmpty;
            if (cell < columnOfCell.Length && columnOfCell[cell] is { } column)
            {
                values[next++] = cells.Read(content, column, line);
                isShort |= cell >= row.ColCount;
            }
            else if (!content.IsEmpty)
            {
                faults.Add(
                    line,
                    $"cell {cell + 1} is {TableFaults.Quote(content)}, but no column is named above it. " +
                    "Name the column, or put a value that holds the separator in quotation marks.");
                return null;
            }
        }

        if (isEmpty)
            return null;
        if (isShort)
            firstShortLine ??= line;

        // A decimal comma splits its cell in two, even where all it pushes past the last column is an empty cell.
        if (row.ColCount > columnOfCell.Length && header.Separator == ',')
            faults.Add(line, "this row has more cells than the header. Use decimal points, and no comma to spare.");
        return new Scenario(label, values);
    }

    private ReadOnlySpan<char> Unquoted(ReadOnlySpan<char> cell)
    {
        cell = cell.Trim();
        if (!cell.Contains('"'))
            return cell;
        if (cell is ['"', .. var inner, '"'] && inner.Count('"') == 2 * inner.Count("\"\""))
            return inner.ToString().Replace("\"\"", "\"", StringComparison.Ordinal);

        // A stray mark opens a quotation, which would swallow the cells and rows after it.
        if (cell.ContainsAny(header.Separator, '\r', '\n'))
            faults.Add(line, $"{TableFaults.Quote(cell)} has a stray quotation mark. Double it, inside quotes.");
        return cell;
    }
}
