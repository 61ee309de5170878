namespace Spanflow.Matpower;

/// <summary>
/// Reads, sets and deletes parts of a table. As in MATLAB, the text <c>:</c> is the index of everything.
/// </summary>
internal sealed class Indexing(Workspace workspace)
{
    public Matrix Read(Matrix table, List<Value> indices)
    {
        Matrix part = IsSingle(indices) ? ReadCells(table, indices[0]) : ReadBlock(table, indices[0], indices[1]);
        part.IsLogical = table.IsLogical;
        return part;
    }

    /// <summary>Sets a part in place, and returns the table, or a larger one where the part lies outside it.</summary>
    public Matrix Write(Matrix table, List<Value> indices, Matrix part)
    {
        bool isLogical = part.IsLogical && (table.IsLogical || table.Count == 0);
        table = IsSingle(indices)
            ? WriteCells(table, indices[0], part)
            : WriteBlock(table, indices[0], indices[1], part);
        table.IsLogical = isLogical;
        return table;
    }

    /// <summary>What is left after <c>table(indices) = []</c>.</summary>
    public Matrix Delete(Matrix table, List<Value> indices)
    {
        if (IsSingle(indices))
        {
            return table.Rows == 1 || table.Columns == 1
                ? Read(table, [Complement(indices[0], table.Count)])
                : throw ScriptException.Unsupported("deleting single cells of a table");
        }

        if (IsAll(indices[1]))
            return Read(table, [Complement(indices[0], table.Rows), indices[1]]);
        return IsAll(indices[0])
            ? Read(table, [indices[0], Complement(indices[1], table.Columns)])
            : throw ScriptException.Mismatch($"only whole rows or columns can be deleted; make one index ':'.");
    }

    /// <summary>
    /// The positions from 0 that an index names. Those past the extent are refused unless the table may grow.
    /// </summary>
    public int[] Resolve(Value index, int extent, bool mayGrow = false)
    {
        Matrix? numbers = IsAll(index) ? null : index.AsMatrix();
        int[] positions = new int[numbers?.Count ?? extent];
        workspace.Reserve(positions.Length);
        int count = 0;
        for (int cell = 0; cell < positions.Length; cell++)
        {
            if (numbers is { IsLogical: true } && numbers[cell] == 0)
                continue;
            double position = numbers is { IsLogical: false } ? numbers[cell] : cell + 1;
            if (!(position >= 1 && double.IsInteger(position)))
                throw ScriptException.Mismatch($"the index {position} is no whole number from 1 up; correct it.");
            if (position > extent && !mayGrow)
                throw ScriptException.Mismatch($"the index {position} is past the end, at {extent}; correct it.");
            positions[count++] = (int)Math.Min(position, int.MaxValue) - 1;
        }

        return count == positions.Length ? positions : positions[..count];
    }

    private static bool IsAll(Value index) => index is Text { Content: ":" };

    private static bool IsSingle(List<Value> indices) => indices.Count is 1 or 2
        ? indices.Count == 1
        : throw ScriptException.Unsupported("a table with no index or over two");

    private static int Reach(int[] positions, int extent)
    {
        foreach (int position in positions)
            extent = Math.Max(extent, position + 1);
        return extent;
    }

    private static ScriptException Misfit(Matrix part, int rows, int columns) =>
        ScriptException.Mismatch($"{part.Description} is assigned to {rows}-by-{columns} cells; make the two agree.");

    private Matrix ReadCells(Matrix table, Value index)
    {
        int[] positions = Resolve(index, table.Count);

        // A vector indexed by a vector keeps its direction; otherwise the index gives the shape.
        (int rows, int columns) = index switch
        {
            not Matrix => (positions.Length, 1),
            Matrix { Rows: not 1, Columns: not 1, IsLogical: false } block => (block.Rows, block.Columns),
            _ when table is { Rows: 1, Columns: not 1 } => (1, positions.Length),
            Matrix { Rows: 1 } when table.Columns != 1 || table.Rows == 1 => (1, positions.Length),
            _ => (positions.Length, 1),
        };
        Matrix part = workspace.NewMatrix(rows, columns);
        for (int cell = 0; cell < positions.Length; cell++)
            part[cell] = table[positions[cell]];
        return part;
    }

    private Matrix ReadBlock(Matrix table, Value rowIndex, Value columnIndex)
    {
        int[] rows = Resolve(rowIndex, table.Rows), columns = Resolve(columnIndex, table.Columns);
        Matrix part = workspace.NewMatrix(rows.Length, columns.Length);
        part.RowLines = new int[rows.Length];
        for (int row = 0; row < rows.Length; row++)
        {
            part.RowLines[row] = table.LineOf(rows[row]);
            for (int column = 0; column < columns.Length; column++)
                part[row, column] = table[rows[row], columns[column]];
        }

        return part;
    }

    private Matrix WriteCells(Matrix table, Value index, Matrix part)
    {
        int[] positions = Resolve(index, table.Count, mayGrow: table.Rows <= 1 || table.Columns == 1);
        if (part.Count != 1 && part.Count != positions.Length)
            throw Misfit(part, positions.Length, 1);
        int reach = Reach(positions, table.Count);
        if (reach > table.Count)
            table = table.Rows <= 1 ? Grow(table, 1, reach) : Grow(table, reach, 1);
        for (int cell = 0; cell < positions.Length; cell++)
            table[positions[cell]] = part[part.Count == 1 ? 0 : cell];
        return table;
    }

    private Matrix WriteBlock(Matrix table, Value rowIndex, Value columnIndex, Matrix part)
    {
        // On [] a colon takes its length from what is assigned.
        bool isNew = table is { Rows: 0, Columns: 0 };
        bool takesBoth = IsAll(rowIndex) && IsAll(columnIndex), isVector = part.Rows == 1 || part.Columns == 1;
        int Fresh(Value other, int own) => !takesBoth && isVector && other is Matrix { Count: 1 } ? part.Count : own;
        int[] rows = Resolve(rowIndex, isNew ? Fresh(columnIndex, part.Rows) : table.Rows, mayGrow: true);
        int[] columns = Resolve(columnIndex, isNew ? Fresh(rowIndex, part.Columns) : table.Columns, mayGrow: true);

        long cells = (long)rows.Length * columns.Length;
        bool fits = part.Rows == rows.Length || cells == 0 || (isVector && (rows.Length == 1 || columns.Length == 1));
        if (part.Count != 1 && !(part.Count == cells && fits))
            throw Misfit(part, rows.Length, columns.Length);
        workspace.Spend(cells);
        table = Grow(table, Reach(rows, table.Rows), Reach(columns, table.Columns));
        int next = 0;
        foreach (int row in rows)
        {
            foreach (int column in columns)
                table[row, column] = part.Cells[part.Count == 1 ? 0 : next++];
        }

        return table;
    }

    /// <summary>Pads with zeros. Spare rows are kept, so that adding rows one at a time takes linear time.</summary>
    private Matrix Grow(Matrix table, int rows, int columns)
    {
        if (columns != table.Columns || (long)rows * Math.Max(columns, 1) > table.Cells.Length)
        {
            Matrix larger = workspace.NewMatrix(Math.Max(rows, table.Rows + table.Rows / 4), columns);
            for (int row = 0; row < table.Rows; row++)
                table.Row(row).CopyTo(larger.Cells.AsSpan(row * columns));
            larger.RowLines = table.RowLines;
            table = larger;
        }

        table.Rows = rows;
        return table;
    }

    private Matrix Complement(Value index, int extent)
    {
        Matrix kept = workspace.NewMatrix(extent, 1);
        kept.IsLogical = true;
        kept.Values.Fill(1);
        foreach (int position in Resolve(index, extent))
            kept.Cells[position] = 0;
        return kept;
    }
}
