using static System.FormattableString;

namespace Spanflow.Matpower;

/// <summary>A statement cannot be run. The interpreter adds the line, and decides whether that matters.</summary>
internal sealed class ScriptException(IReadOnlyList<CaseError> errors, bool spoilsValueOnly) : Exception
{
    public IReadOnlyList<CaseError> Errors { get; } = errors;

    /// <summary>Whether the rest of the file can still be read, without the value that was being computed.</summary>
    public bool SpoilsValueOnly { get; } = spoilsValueOnly;

    public static ScriptException Syntax(FormattableString message, int? line = null) =>
        new([new(CaseErrorKind.Syntax, Invariant(message)) { Line = line }], spoilsValueOnly: false);

    /// <summary>Sizes or indices at which MATLAB would stop too.</summary>
    public static ScriptException Mismatch(FormattableString message) =>
        new([new(CaseErrorKind.Syntax, Invariant(message))], spoilsValueOnly: true);

    public static ScriptException Unsupported(string what)
    {
        string message = $"{what} is not supported; write the values out, or run the file in MATPOWER and save the "
            + "result with savecase.";
        return new([new(CaseErrorKind.UnsupportedStatement, message)], spoilsValueOnly: true);
    }

    public static ScriptException TooLarge(FormattableString message) =>
        new([new(CaseErrorKind.TooLarge, Invariant(message))], spoilsValueOnly: false);

    public static ScriptException TooDeep() =>
        TooLarge($"this is nested more than {ReadLimits.Nesting} levels deep; write it more simply.");

    /// <summary>The errors, placed on <paramref name="line"/> where they have none of their own.</summary>
    public List<CaseError> At(int line) =>
        [.. Errors.Select(error => error.Line is null ? error with { Line = line } : error)];
}
