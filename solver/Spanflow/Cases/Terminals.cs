using System.Collections.Immutable;

namespace Spanflow;

/// <summary>Where each element is attached, as indices into the bus table; -1 for a bus that does not exist.</summary>
internal sealed class Terminals
{
    private readonly Dictionary<long, int> indexByNumber;

    public Terminals(
        ImmutableArray<Bus> buses,
        ImmutableArray<Generator> generators,
        ImmutableArray<Branch> branches,
        ImmutableArray<DcLink> dcLinks)
    {
        indexByNumber = new Dictionary<long, int>(buses.Length);
        for (int bus = 0; bus < buses.Length; bus++)
            indexByNumber.TryAdd(buses[bus].Number, bus);
        GeneratorBus = [.. generators.Select(unit => IndexOf(unit.Bus))];
        BranchFrom = [.. branches.Select(branch => IndexOf(branch.From))];
        BranchTo = [.. branches.Select(branch => IndexOf(branch.To))];
        LinkFrom = [.. dcLinks.Select(link => IndexOf(link.From))];
        LinkTo = [.. dcLinks.Select(link => IndexOf(link.To))];
    }

    public int[] GeneratorBus { get; }

    public int[] BranchFrom { get; }

    public int[] BranchTo { get; }

    public int[] LinkFrom { get; }

    public int[] LinkTo { get; }

    public int IndexOf(long busNumber) => indexByNumber.GetValueOrDefault(busNumber, -1);
}
