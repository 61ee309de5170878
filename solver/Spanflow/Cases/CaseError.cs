namespace Spanflow;

/// <summary>One reason why a case is refused.</summary>
/// <param name="Kind">What sort of fault it is.</param>
/// <param name="Message">The element, the value and the remedy, in one line.</param>
public sealed record CaseError(CaseErrorKind Kind, string Message)
{
    /// <summary>The MATPOWER table at fault (<c>bus</c>, <c>gen</c>, <c>branch</c>, …), if one is.</summary>
    public string? Table { get; init; }

    /// <summary>The row of that table, from 1.</summary>
    public int? Row { get; init; }

    /// <summary>The value at fault.</summary>
    public double? Value { get; init; }

    /// <summary>The file, if the case came from one.</summary>
    public string? File { get; init; }

    /// <summary>The line of that file, from 1.</summary>
    public int? Line { get; init; }

    /// <summary>The message behind its file and line, where known.</summary>
    public override string ToString() => (File, Line) switch
    {
        (null, null) => Message,
        (null, _) => $"line {Line}: {Message}",
        (_, null) => $"{File}: {Message}",
        _ => $"{File}:{Line}: {Message}",
    };
}
