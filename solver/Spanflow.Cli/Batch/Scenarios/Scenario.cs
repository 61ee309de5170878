namespace Spanflow.Cli.Batch.Scenarios;

/// <summary>A row of the table: one value per <see cref="Column"/>, NaN for an empty cell, 0 or 1 for a status.</summary>
internal readonly record struct Scenario(string Label, double[] Values);
