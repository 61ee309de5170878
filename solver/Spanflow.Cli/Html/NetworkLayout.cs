using System.Numerics;

namespace Spanflow.Cli.Html;

/// <summary>
/// Places the nodes of a graph so that their distances on the page match their distances in branches, by stress
/// majorisation. Points are complex numbers, and one branch has length 1.
/// </summary>
internal static class NetworkLayout
{
    private const int Sweeps = 150, ClearingSweeps = 12;

    public static Complex[] Place(int nodes, IEnumerable<(int From, int To)> edges)
    {
        int[][] hops = Hops(nodes, edges);
        Complex[] points = Start(hops);
        for (int sweep = 0; sweep < Sweeps && nodes > 1; sweep++)
        {
            for (int node = 0; node < nodes; node++)
                points[node] = BestPlace(node, points, hops[node]);
        }

        // The sum of squares about the centre points along twice the angle of the long axis, which is laid level.
        Complex centre = points.Aggregate(Complex.Add) / nodes;
        Complex spread = points.Select(point => (point - centre) * (point - centre)).Aggregate(Complex.Add);
        return [.. points.Select(point => (point - centre) * Complex.FromPolarCoordinates(1, -spread.Phase / 2))];
    }

    /// <summary>Moves nodes off the edges that pass too near them, which would seem to end there.</summary>
    public static void Clear(Complex[] points, (int From, int To)[] edges, double clearance)
    {
        for (int sweep = 0; sweep < ClearingSweeps; sweep++)
        {
            foreach ((int from, int to) in edges)
            {
                for (int node = 0; node < points.Length && from != to; node++)
                {
                    // In this frame the edge runs from 0 to 1.
                    Complex edge = points[to] - points[from], place = (points[node] - points[from]) / edge;
                    if (node == from || node == to || place.Real is not (> 0 and < 1))
                        continue;
                    double lack = Math.Max(0, clearance / edge.Magnitude - Math.Abs(place.Imaginary));
                    Complex push = edge * new Complex(0, double.CopySign(lack / 3, place.Imaginary));
                    points[node] += push;
                    points[from] -= push * (1 - place.Real);
                    points[to] -= push * place.Real;
                }
            }
        }
    }

    /// <summary>The mean of where each other node would have this one, weighted by 1/hops².</summary>
    private static Complex BestPlace(int node, Complex[] points, int[] hops)
    {
        (Complex sum, double weights) = (0, 0);
        for (int other = 0; other < points.Length; other++)
        {
            if (other == node)
                continue;
            Complex away = points[node] - points[other];
            double length = Math.Sqrt(away.Real * away.Real + away.Imaginary * away.Imaginary);
            double weight = 1.0 / (hops[other] * hops[other]);
            sum += weight * (points[other] + away * (hops[other] / Math.Max(length, 1e-9)));
            weights += weight;
        }

        return sum / weights;
    }

    /// <summary>Coordinates from the hops to four far-flung nodes, nudged so that no two nodes start as one.</summary>
    private static Complex[] Start(int[][] hops)
    {
        int Farthest(params int[] from) =>
            Enumerable.Range(0, hops.Length).MaxBy(node => from.Sum(pivot => Math.Sqrt(hops[pivot][node])));

        int west = Farthest(0), east = Farthest(west);
        int south = Farthest(west, east), north = Farthest(west, east, south);
        return
        [
            .. hops.Select((to, node) =>
                new Complex(to[west] - to[east], to[south] - to[north]) / 2 + Complex.FromPolarCoordinates(0.1, node)),
        ];
    }

    /// <summary>The branches between any two nodes. Islands count as a little farther apart than the rest.</summary>
    private static int[][] Hops(int nodes, IEnumerable<(int From, int To)> edges)
    {
        ILookup<int, int> neighbours = edges
            .SelectMany(edge => new[] { edge, (From: edge.To, To: edge.From) })
            .ToLookup(edge => edge.From, edge => edge.To);
        int[][] hops = new int[nodes][];
        for (int source = 0; source < nodes; source++)
        {
            int[] to = hops[source] = [.. Enumerable.Repeat(-1, nodes)];
            to[source] = 0;
            for (var queue = new Queue<int>([source]); queue.TryDequeue(out int node);)
            {
                foreach (int next in neighbours[node].Where(next => to[next] < 0))
                {
                    to[next] = to[node] + 1;
                    queue.Enqueue(next);
                }
            }
        }

        int apart = hops.Max(to => to.Max()) + 1;
        foreach (int[] to in hops)
            to.AsSpan().Replace(-1, apart);
        return hops;
    }
}
