namespace Spanflow.Harness.Synthetic;

/// <summary>Sites scattered over a square, and a connected planar network of short routes between them.</summary>
internal sealed class Mesh
{
    // How far a site strays from the centre of its cell, in cells.
    private const double Scatter = 0.4;

    private readonly int columns;
    private readonly (double X, double Y)[] sites;

    public Mesh(int siteCount, double routesPerSite, PortableRandom random)
    {
        columns = (int)Math.Ceiling(Math.Sqrt(siteCount));
        sites = new (double, double)[siteCount];
        for (int site = 0; site < siteCount; site++)
        {
            sites[site] = (
                site % columns + 0.5 + random.Between(-Scatter, Scatter),
                site / columns + 0.5 + random.Between(-Scatter, Scatter));
        }

        var (tree, spare) = ShortestTree(Neighbours(random));
        int loops = (int)(routesPerSite * siteCount) - tree.Count;
        Routes = [.. tree.Concat(random.Shuffled(spare).Take(loops)).Order()];
    }

    /// <summary>The routes, with lengths in cells.</summary>
    public (int From, int To, double Length)[] Routes { get; }

    private int Rows => (sites.Length + columns - 1) / columns;

    /// <summary>The site whose cell lies under a site of another mesh that covers the same square.</summary>
    public int SiteUnder(Mesh other, int site)
    {
        int column = (int)(other.sites[site].X / other.columns * columns);
        int row = (int)(other.sites[site].Y / other.Rows * Rows);
        int cell = row * columns + column;
        return cell < sites.Length ? cell : cell - columns;
    }

    /// <summary>Each cell's routes to the east, to the south, and along one diagonal, so that none cross.</summary>
    private IEnumerable<(int From, int To, double Length)> Neighbours(PortableRandom random)
    {
        for (int site = 0; site < sites.Length; site++)
        {
            int east = site + 1, south = site + columns;
            bool hasEast = east % columns != 0 && east < sites.Length;
            if (hasEast)
                yield return Route(site, east);
            if (south < sites.Length)
                yield return Route(site, south);
            if (hasEast && south + 1 < sites.Length)
                yield return random.Chance(0.5) ? Route(site, south + 1) : Route(east, south);
        }
    }

    private (int From, int To, double Length) Route(int from, int to)
    {
        var (across, down) = (sites[from].X - sites[to].X, sites[from].Y - sites[to].Y);
        return (from, to, Math.Sqrt(across * across + down * down));
    }

    /// <summary>Kruskal's algorithm.</summary>
    private (List<(int, int, double)> Tree, List<(int, int, double)> Spare) ShortestTree(
        IEnumerable<(int From, int To, double Length)> routes)
    {
        int[] leader = [.. Enumerable.Range(0, sites.Length)];
        List<(int, int, double)> tree = [], spare = [];
        foreach (var route in routes.OrderBy(route => route.Length))
        {
            var (first, second) = (Leader(route.From), Leader(route.To));
            (first == second ? spare : tree).Add(route);
            leader[first] = second;
        }

        return (tree, spare);

        int Leader(int site)
        {
            while (leader[site] != site)
                (leader[site], site) = (leader[leader[site]], leader[site]);
            return site;
        }
    }
}
