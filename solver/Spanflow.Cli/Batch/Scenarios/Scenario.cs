namespace Spanflow.Cli.Batch.Scenarios;

/// <summary>A row of the table: a value per <see cref="Column"/>, NaN if empty, 0 or 1 for a status.</summary>
internal readonly record struct Scenario(string Label, double[] Values);
