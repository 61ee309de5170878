namespace Spanflow;

/// <summary>A node of the network, with its demand.</summary>
/// <param name="Number">The number by which generators, branches and DC links name this bus.</param>
public readonly record struct Bus(long Number)
{
    /// <summary>The bus's role. An isolated bus is out of service, and so is everything attached to it.</summary>
    public BusType Type { get; init; } = BusType.Load;

    /// <summary>The load (MATPOWER's <c>Pd</c>).</summary>
    public double LoadMw { get; init; }

    /// <summary>What the shunt conductance draws at nominal voltage (<c>Gs</c>); it adds to the load.</summary>
    public double ShuntMw { get; init; }

    /// <summary>The area that the bus belongs to.</summary>
    public int Area { get; init; } = 1;

    /// <summary>The bus's name, if it has one.</summary>
    public string? Name { get; init; }
}
