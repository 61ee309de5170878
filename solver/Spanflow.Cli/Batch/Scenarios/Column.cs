namespace Spanflow.Cli.Batch.Scenarios;

/// <summary>A column of the scenario table, tied to an element of the case.</summary>
/// <param name="Name">Its name in the standard spelling, such as <c>bus_17_load_mw</c>.</param>
/// <param name="Kind">What it changes.</param>
/// <param name="Element">The index from 0 of its bus, generator or branch.</param>
internal sealed record Column(string Name, ColumnKind Kind, int Element = 0)
{
    /// <summary>For an area, the indices of its buses in service.</summary>
    public int[] Buses { get; init; } = [];

    /// <summary>For an area, the load of those buses in the case as read.</summary>
    public double AreaLoadMw { get; init; }
}
