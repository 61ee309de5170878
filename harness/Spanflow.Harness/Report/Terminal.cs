namespace Spanflow.Harness.Report;

/// <summary>Prints a page with the columns of its tables lined up. What it prints is still Markdown.</summary>
internal static class Terminal
{
    public static string Text(Page page) => string.Join(
        "\n\n", page.ToString().TrimEnd().Split("\n\n").Select(block => block.StartsWith('|') ? Align(block) : block));

    private static string Align(string table)
    {
        string[][] lines = [.. table.Split('\n').Select(line => line[2..^2].Split(" | "))];
        int[] widths = [.. lines[0].Select((_, column) => lines.Max(cells => cells[column].Length))];
        return string.Join('\n', lines.Select(cells => $"| {string.Join(" | ", Padded(cells))} |"));

        IEnumerable<string> Padded(string[] cells)
        {
            char fill = cells == lines[1] ? '-' : ' ';
            return cells.Select((cell, column) => lines[1][column].EndsWith(':')
                ? cell.PadLeft(widths[column], fill)
                : cell.PadRight(widths[column], fill));
        }
    }
}
