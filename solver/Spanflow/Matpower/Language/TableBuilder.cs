using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace Spanflow.Matpower;

/// <summary>Collects the rows of a table. Nearly all the time of reading a case is spent in its first method.</summary>
internal sealed class TableBuilder(Scanner scanner, Workspace workspace)
{
    /// <summary>Past this many rows of the wrong length, more of them tell the user nothing.</summary>
    private const int MostRaggedRows = 100;

    private readonly List<int> rowLines = [];
    private readonly List<int> rowWidths = [];

    /// <summary>Tables of several rows that stand side by side in the current row.</summary>
    private readonly List<Matrix> blocks = [];

    private double[] cells = [];
    private int count;
    private int rowStart;
    private int rowLine;
    private bool isRagged;
    private bool isLogical = true;

    public bool IsEmpty => count == 0;

    /// <summary>
    /// Takes a run of numbers, up to the end of the row or to one that might be part of an expression, and tells
    /// whether it took any.
    /// </summary>
    public bool TakePlainNumbers()
    {
        ReadOnlySpan<byte> text = scanner.Bytes;
        int position = scanner.Position;
        int before = count;
        for (bool more = StartsSigned(text, position); more;)
        {
            char first = (char)text[position];
            int end = NumberText.Read(text, first is '-' or '+' ? position + 1 : position, out double value);
            int next = PastBlanks(text, end);
            more = next > end && StartsSigned(text, next);
            if (!more)
            {
                char follower = NumberText.At(text, next);
                if (follower is not (';' or '\n' or '\r' or ',' or ']' or '%'))
                    break;
                if (follower == ',' && StartsSigned(text, PastBlanks(text, next + 1)))
                    (more, next) = (true, PastBlanks(text, next + 1));
            }

            if (count == cells.Length)
                MakeRoom(1, position);
            cells[count++] = first == '-' ? -value : value;
            position = next;
        }

        if (count == before)
            return false;
        if (before == rowStart)
            rowLine = scanner.Line;
        (scanner.Position, isLogical) = (position, false);
        return true;
    }

    public void Add(Matrix element, int line)
    {
        if (element.Count == 0)
            return;
        if (count == rowStart)
            rowLine = element.LineOf(0) > 0 ? element.LineOf(0) : line;
        isLogical &= element.IsLogical;
        if (element.Rows > 1)
        {
            workspace.Reserve(1);
            blocks.Add(element);
        }
        else
        {
            Append(element.Values);
        }
    }

    public void EndRow()
    {
        if (blocks.Count > 0)
            JoinBlocks();
        else if (count > rowStart)
            CloseRow(rowLine);
    }

    public Matrix Build(string name) => isRagged
        ? throw Ragged(name)
        : new Matrix(rowLines.Count, count > 0 ? rowWidths[0] : 0, cells)
        {
            RowLines = rowLines.ToArray(),
            IsLogical = isLogical && count > 0,
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool StartsSigned(ReadOnlySpan<byte> text, int position) =>
        NumberText.Starts(text, position)
            || (NumberText.At(text, position) is '-' or '+' && NumberText.Starts(text, position + 1));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int PastBlanks(ReadOnlySpan<byte> text, int position)
    {
        while (NumberText.At(text, position) is ' ' or '\t')
            position++;
        return position;
    }

    private void Append(ReadOnlySpan<double> values)
    {
        if (values.Length > cells.Length - count)
            MakeRoom(values.Length, scanner.Position);
        values.CopyTo(cells.AsSpan(count));
        count += values.Length;
    }

    /// <summary>Once a row is known, the lines up to the next bracket tell the size, and one allocation does.</summary>
    private void MakeRoom(int needed, int position)
    {
        long more = Math.Max(needed, Math.Max(count / 2, 16));
        if (rowWidths.Count > 0)
        {
            ReadOnlySpan<byte> rest = scanner.Bytes.AsSpan(position);
            rest = rest[..(rest.IndexOf((byte)']') is >= 0 and int bracket ? bracket : rest.Length)];
            workspace.Spend(rest.Length / 16);
            more = Math.Max(more, Math.Min((rest.Count((byte)'\n') + 1L) * rowWidths[0], rest.Length / 2));
        }

        workspace.Reserve(more);
        double[] larger = new double[count + more];
        Array.Copy(cells, larger, count);
        cells = larger;
    }

    private void CloseRow(int line)
    {
        if (rowLines.Count == ReadLimits.Rows)
            throw ScriptException.TooLarge($"a table has over {ReadLimits.Rows:N0} rows; reduce the case.");
        rowLines.Add(line);
        rowWidths.Add(count - rowStart);
        isRagged |= count - rowStart != rowWidths[0];
        rowStart = count;
    }

    private void JoinBlocks()
    {
        int rows = blocks[0].Rows;
        if (count > rowStart || blocks.Exists(block => block.Rows != rows))
            throw ScriptException.Mismatch($"tables that stand side by side differ in height; make their rows agree.");
        for (int row = 0; row < rows; row++)
        {
            foreach (Matrix block in blocks)
                Append(block.Row(row));
            CloseRow(blocks[0].LineOf(row));
        }

        blocks.Clear();
    }

    /// <summary>Blames the rows that differ from the most common length, which need not be the first row's.</summary>
    private ScriptException Ragged(string name)
    {
        int usual = rowWidths.CountBy(width => width).MaxBy(kind => (kind.Value, kind.Key)).Key;
        List<CaseError> errors = [];
        for (int row = 0; row < rowWidths.Count && errors.Count < MostRaggedRows; row++)
        {
            int width = rowWidths[row];
            if (width == usual)
                continue;
            string remedy = width < usual ? "add what is missing" : "look for a decimal comma or a stray blank";
            string fault = Invariant($"{name} row {row + 1} has {width} columns where others have {usual}");
            errors.Add(new(width < usual ? CaseErrorKind.MissingData : CaseErrorKind.Syntax, $"{fault}; {remedy}.")
            {
                Table = name,
                Row = row + 1,
                Value = width,
                Line = rowLines[row] > 0 ? rowLines[row] : null,
            });
        }

        return new ScriptException(errors, spoilsValueOnly: true);
    }
}
