using System.Runtime.CompilerServices;

namespace Spanflow.Sparse;

/// <summary>
/// The entries of the strict lower triangle of a factor, in compressed columns; the upper triangle mirrors them. Rows
/// and columns are slots: places in the order of elimination.
/// </summary>
internal sealed class FactorPattern
{
    /// <summary>A column of no more entries than this is short.</summary>
    private const int ShortLength = 3;

    /// <param name="slot">The slot of each node.</param>
    /// <param name="columnStart">Where each column starts.</param>
    /// <param name="nodes">The nodes of each column, in any order; becomes <see cref="Row"/>.</param>
    public FactorPattern(int[] slot, int[] columnStart, int[] nodes)
    {
        (Slot, ColumnStart, Row, Entries) = (slot, columnStart, nodes, columnStart[^1]);
        (RowStart, RowEntry, Column) = (new int[Size + 1], new int[Entries], new int[Entries]);
        for (int entry = 0; entry < Entries; entry++)
            RowStart[(Row[entry] = slot[nodes[entry]]) + 1]++;
        Arrays.Accumulate(RowStart);

        while (ShortColumns < Size && columnStart[ShortColumns + 1] - columnStart[ShortColumns] <= ShortLength)
            ShortColumns++;

        // Transposing twice sorts the columns.
        int[] next = RowStart[..Size];
        for (int column = 0; column < Size; column++)
        {
            for (int entry = columnStart[column]; entry < columnStart[column + 1]; entry++)
                RowEntry[next[Row[entry]]++] = column;
        }

        Array.Copy(columnStart, next, Size);
        for (int row = 0; row < Size; row++)
        {
            for (int at = RowStart[row]; at < RowStart[row + 1]; at++)
            {
                int column = RowEntry[at], entry = RowEntry[at] = next[column]++;
                (Row[entry], Column[entry]) = (row, column);
            }
        }
    }

    public int Size => Slot.Length;

    public int Entries { get; }

    /// <summary>
    /// How many columns, from the first, hold so few entries that a loop for each would cost more than they do.
    /// </summary>
    public int ShortColumns { get; }

    public int[] Slot { get; }

    public int[] ColumnStart { get; }

    public int[] Row { get; }

    public int[] Column { get; }

    public int[] RowStart { get; }

    /// <summary>The entries again, row by row.</summary>
    public int[] RowEntry { get; }

    /// <summary>
    /// The length of a factor's values: lower triangle, upper triangle, diagonal, and one to discard.
    /// </summary>
    public int ValueCount => 2 * Entries + Size + 1;

    /// <summary>
    /// Where an entry lies among the values. Slot <see cref="Size"/> is the ground, whose entries are discarded.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Locate(int row, int column)
    {
        if (row == Size || column == Size)
            return ValueCount - 1;
        if (row == column)
            return 2 * Entries + row;
        (int entry, int sought) = (ColumnStart[Math.Min(row, column)], Math.Max(row, column));
        while (Row[entry] != sought)
            entry++;
        return row > column ? entry : Entries + entry;
    }

    /// <summary>The next slot towards the root of the elimination tree; the ground after a root.</summary>
    public int Parent(int slot) => ColumnStart[slot] < ColumnStart[slot + 1] ? Row[ColumnStart[slot]] : Size;

    /// <summary>
    /// The slots that back substitution must visit to get the wanted ones, in its order. Marks them too.
    /// </summary>
    public int[] Ancestry(bool[] wanted)
    {
        int count = 0;
        for (int slot = 0; slot < Size; slot++)
        {
            if (wanted[slot])
                (wanted[Parent(slot)], count) = (true, count + 1);
        }

        var slots = new int[count];
        for (int slot = 0; count > 0; slot++)
        {
            if (wanted[slot])
                slots[--count] = slot;
        }

        return slots;
    }
}
