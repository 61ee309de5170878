namespace Spanflow;

/// <summary>A case, or a change to one, is refused.</summary>
public sealed class InvalidCaseException : Exception
{
    internal InvalidCaseException(params IReadOnlyList<CaseError> errors)
        : base(string.Join('\n', errors)) => Errors = errors;

    /// <summary>Every fault found, not only the first.</summary>
    public IReadOnlyList<CaseError> Errors { get; }
}
