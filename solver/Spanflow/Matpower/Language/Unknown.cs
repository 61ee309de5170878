namespace Spanflow.Matpower;

/// <summary>Stands for a value that could not be computed. Its errors are reported only if the case needs it.</summary>
internal sealed class Unknown(IReadOnlyList<CaseError> errors) : Value
{
    public IReadOnlyList<CaseError> Errors { get; } = errors;

    public override long Size => Overhead + Errors.Sum(error => Overhead + error.Message.Length / 4L);

    public override string Description => "an unknown value";

    /// <summary>Passes a value on, or else the reason why it is unknown.</summary>
    public static Value Reject(Value value) =>
        value is Unknown unknown ? throw new ScriptException(unknown.Errors, spoilsValueOnly: true) : value;
}
