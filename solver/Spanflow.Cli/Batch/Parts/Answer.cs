namespace Spanflow.Cli.Batch.Parts;

/// <summary>A scenario's result or, where it has none, why its changes were refused.</summary>
internal readonly record struct Answer(DispatchResult? Result, string Refusal = "")
{
    public Outcome Outcome => Result?.Status switch
    {
        null => Outcome.Invalid,
        DispatchStatus.Optimal => Outcome.Optimal,
        DispatchStatus.Infeasible => Outcome.Infeasible,
        DispatchStatus.Limit => Outcome.Limit,
        _ => Outcome.Failed,
    };
}
