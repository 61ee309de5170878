namespace Spanflow.Cli.Batch.Scenarios;

/// <summary>What a column of the scenario table changes. Loads change in this order.</summary>
internal enum ColumnKind
{
    LoadScale,
    AreaLoad,
    BusLoad,
    GeneratorMax,
    GeneratorStatus,
    BranchStatus,
}
