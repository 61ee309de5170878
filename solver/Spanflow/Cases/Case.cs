using System.Collections.Immutable;

namespace Spanflow;

/// <summary>A valid network with its loads and offers. It never changes. Rows count from 1, in the order given.</summary>
public sealed class Case
{
    /// <summary>Builds a case from its tables.</summary>
    /// <exception cref="InvalidCaseException">The tables have errors; the exception lists all of them.</exception>
    public Case(
        double baseMva,
        IEnumerable<Bus> buses,
        IEnumerable<Generator> generators,
        IEnumerable<Branch> branches,
        IEnumerable<DcLink>? dcLinks = null)
    {
        BaseMva = baseMva;
        Buses = [.. buses];
        Generators = [.. generators];
        Branches = [.. branches];
        DcLinks = [.. dcLinks ?? []];
        Terminals = new Terminals(Buses, Generators, Branches, DcLinks);
    }

    /// <summary>Replaces tables with ones already validated row by row, whose rows keep their buses.</summary>
    internal Case(Case wiring, ImmutableArray<Bus> buses, ImmutableArray<Generator> generators, ImmutableArray<Branch> branches)
    {
        (BaseMva, DcLinks, Terminals) = (wiring.BaseMva, wiring.DcLinks, wiring.Terminals);
        (Buses, Generators, Branches) = (buses, generators, branches);
    }

    /// <summary>The base of the per-unit impedances.</summary>
    public double BaseMva { get; }

    /// <summary>The buses, in service or not.</summary>
    public ImmutableArray<Bus> Buses { get; }

    /// <summary>The generators, in service or not.</summary>
    public ImmutableArray<Generator> Generators { get; }

    /// <summary>The branches, in service or not.</summary>
    public ImmutableArray<Branch> Branches { get; }

    /// <summary>The DC links, in service or not.</summary>
    public ImmutableArray<DcLink> DcLinks { get; }

    internal Terminals Terminals { get; }
}
