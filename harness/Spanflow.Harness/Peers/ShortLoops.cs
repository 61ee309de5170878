using Spanflow.Harness.Nodal;

namespace Spanflow.Harness.Peers;

/// <summary>
/// Closes each line outside the tree by the shortest path through the tree and the lines closed before.
/// </summary>
internal sealed class ShortLoops(NodalNetwork network)
{
    private readonly HashSet<int> usable = [.. network.ParentLine];

    /// <summary>
    /// Independent loops, as lines with 1 where the loop runs along the line and -1 where against it.
    /// </summary>
    public IEnumerable<List<(int Line, int Sign)>> Find()
    {
        var visited = new bool[network.BusCount];
        foreach (int bus in network.TreeOrder)
        {
            visited[bus] = true;
            foreach (int line in network.LinesAt[bus])
            {
                if (usable.Contains(line) || !visited[network.Lines[line].OtherEnd(bus)])
                    continue;
                yield return Close(line);
                usable.Add(line);
            }
        }
    }

    private List<(int Line, int Sign)> Close(int closing)
    {
        var (start, end) = (network.Lines[closing].From, network.Lines[closing].To);
        var reachedBy = new Dictionary<int, int> { [start] = closing };
        var frontier = new Queue<int>([start]);
        while (!reachedBy.ContainsKey(end))
        {
            int bus = frontier.Dequeue();
            foreach (int line in network.LinesAt[bus].Where(usable.Contains))
            {
                if (reachedBy.TryAdd(network.Lines[line].OtherEnd(bus), line))
                    frontier.Enqueue(network.Lines[line].OtherEnd(bus));
            }
        }

        List<(int, int)> loop = [(closing, 1)];
        for (int bus = end; bus != start; bus = network.Lines[reachedBy[bus]].OtherEnd(bus))
            loop.Add((reachedBy[bus], network.Lines[reachedBy[bus]].From == bus ? 1 : -1));
        return loop;
    }
}
