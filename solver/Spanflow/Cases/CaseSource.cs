namespace Spanflow;

/// <summary>Where a case came from: its file, the line of each row, and what was amiss on the way.</summary>
internal sealed class CaseSource(string? file)
{
    private readonly Dictionary<string, int[]> rowLines = [];

    public List<CaseError> Errors { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>Whether the file was not Unicode, and so was taken as Windows-1252.</summary>
    public bool IsEncodingGuessed { get; set; }

    public void SetRowLines(string table, int[] lines) => rowLines[table] = lines;

    public CaseError Locate(CaseError error) =>
        error with { File = error.File ?? file, Line = error.Line ?? LineOf(error.Table, error.Row ?? 1) };

    public void Warn(int? line, string message) =>
        Warnings.Add(line is null ? message : FormattableString.Invariant($"line {line}: {message}"));

    public void ThrowIfInvalid()
    {
        if (Errors.Count > 0)
            throw Refusal();
    }

    /// <summary>Every error so far, in the order of the file.</summary>
    public InvalidCaseException Refusal()
    {
        List<CaseError> located = [.. Errors.Take(CaseLimits.Errors).Select(Locate).OrderBy(error => error.Line ?? 0)];
        if (Errors.Count > CaseLimits.Errors)
            located.Add(Locate(new(CaseErrorKind.TooLarge, "there are more errors; correct these and try again.")));
        return new InvalidCaseException(located);
    }

    private int? LineOf(string? table, int row) =>
        table is not null && rowLines.TryGetValue(table, out int[]? lines) && row >= 1 && row <= lines.Length
        && lines[row - 1] > 0
            ? lines[row - 1]
            : null;
}
