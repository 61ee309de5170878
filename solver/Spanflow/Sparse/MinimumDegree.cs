namespace Spanflow.Sparse;

/// <summary>
/// Orders a graph for elimination by exact minimum degree. Power networks fill so little that adding the fill edges
/// outright is quicker than a quotient graph, and it yields the pattern of the factor as it goes.
/// </summary>
internal sealed class MinimumDegree
{
    private const int Eliminated = -1;
    private const int SpareRoom = 2;

    /// <summary>
    /// The matrix of bits takes over when its rows are short against the lists, and it needs 8 MB at most.
    /// </summary>
    private const int CorePerDegree = 400, LargestCore = 8192;

    private readonly int[] start;
    private readonly int[] length;
    private readonly int[] room;
    private readonly int[] degree;
    private readonly int[] seen;
    private readonly int[] position;
    private readonly int[] columnStart;
    private readonly DegreeQueue queue;
    private int[] neighbours;
    private int[] columns;
    private int used;
    private int stamp;
    private int done;
    private (int, int) lastPair;

    private MinimumDegree(int size, ReadOnlySpan<int> first, ReadOnlySpan<int> second)
    {
        (start, length, room, degree) = (new int[size], new int[size], new int[size], new int[size]);
        (seen, position, columnStart) = (new int[size], new int[size], new int[size + 1]);
        for (int edge = 0; edge < first.Length; edge++)
        {
            room[first[edge]]++;
            room[second[edge]]++;
        }

        for (int node = 0; node < size; node++)
        {
            start[node] = used;
            used += room[node] += SpareRoom;
        }

        neighbours = GC.AllocateUninitializedArray<int>(used + used / 2);
        columns = GC.AllocateUninitializedArray<int>(3 * first.Length);
        for (int edge = 0; edge < first.Length; edge++)
        {
            (int a, int b) = (first[edge], second[edge]);
            neighbours[start[a] + length[a]++] = b;
            neighbours[start[b] + length[b]++] = a;
        }

        queue = new DegreeQueue(size);
        for (int node = 0; node < size; node++)
        {
            Compact(node);
            queue.Add(node, degree[node] = length[node]);
        }
    }

    /// <summary>
    /// Orders the graph with these edges, which may repeat. The <paramref name="leading"/> nodes go first.
    /// </summary>
    public static FactorPattern Analyse(
        int size, ReadOnlySpan<int> first, ReadOnlySpan<int> second, ReadOnlySpan<int> leading)
    {
        var graph = new MinimumDegree(size, first, second);
        foreach (int node in leading)
            graph.Eliminate(node);
        while (graph.done < size)
        {
            int pivot = graph.queue.TakeLeast(graph.degree), degree = graph.degree[pivot];
            if (degree > 2 && size - graph.done <= Math.Min(LargestCore, CorePerDegree * degree))
                graph.EliminateCore(pivot);
            else
                graph.Eliminate(pivot);
        }

        return new FactorPattern(graph.position, graph.columnStart, graph.columns);
    }

    private void Eliminate(int pivot)
    {
        Span<int> clique = NextColumn(pivot);
        int count = 0, hub = pivot, longest = 0;
        foreach (int node in neighbours.AsSpan(start[pivot], length[pivot]))
        {
            if (degree[node] == Eliminated)
                continue;
            clique[count++] = node;
            if (length[node] > longest)
                (hub, longest) = (node, length[node]);
        }

        if (count > 0)
            Join(clique, hub);
    }

    private void EliminateCore(int firstPivot)
    {
        var remaining = new int[degree.Length - done];
        for (int node = 0, count = 0; count < remaining.Length; node++)
        {
            remaining[count] = node;
            count += degree[node] != Eliminated ? 1 : 0;
        }

        var core = new DenseCore(remaining, seen);
        foreach (int node in remaining)
        {
            foreach (int other in neighbours.AsSpan(start[node], length[node]))
                core.Connect(node, degree[other] != Eliminated ? other : node);
        }

        var gained = new int[remaining.Length];
        for (int pivot = firstPivot; ; pivot = queue.TakeLeast(degree))
        {
            Span<int> clique = NextColumn(pivot);
            core.Eliminate(pivot, clique, gained);
            for (int at = 0; at < clique.Length; at++)
                SetDegree(clique[at], degree[clique[at]] + gained[at]);
            if (done == degree.Length)
                return;
        }
    }

    /// <summary>Gives the pivot its slot, and returns the room for its neighbours in the factor.</summary>
    private Span<int> NextColumn(int pivot)
    {
        int first = columnStart[done], end = columnStart[done + 1] = first + degree[pivot];
        Arrays.Reserve(ref columns, end);
        (position[pivot], degree[pivot]) = (done++, Eliminated);
        return columns.AsSpan(first..end);
    }

    /// <summary>
    /// Adds a clique's missing edges. The longest list, the hub's, is never read: the others tell what it lacks.
    /// </summary>
    private void Join(ReadOnlySpan<int> clique, int hub)
    {
        if (clique.Length == 2 && (lastPair == (clique[0], clique[1]) || lastPair == (clique[1], clique[0])))
        {
            // Many buses between the same two hubs come in a row, and all but the first add nothing.
            SetDegree(clique[0], degree[clique[0]] - 1);
            SetDegree(clique[1], degree[clique[1]] - 1);
            return;
        }

        lastPair = clique.Length == 2 ? (clique[0], clique[1]) : lastPair;
        int hubDegree = degree[hub] - 1;
        foreach (int node in clique)
        {
            if (node == hub)
                continue;
            Compact(node);
            if (seen[hub] != stamp)
            {
                MakeRoom(hub, 1);
                neighbours[start[hub] + length[hub]++] = node;
                hubDegree++;
            }

            MakeRoom(node, clique.Length - 1);
            int end = start[node] + length[node];
            foreach (int other in clique)
            {
                if (seen[other] != stamp)
                    neighbours[end++] = other;
            }

            SetDegree(node, length[node] = end - start[node]);
        }

        SetDegree(hub, hubDegree);
    }

    /// <summary>Drops eliminated and repeated neighbours, and stamps the node and those that remain.</summary>
    private void Compact(int node)
    {
        Span<int> list = neighbours.AsSpan(start[node], length[node]);
        int kept = 0, now = seen[node] = ++stamp;
        foreach (int other in list)
        {
            list[kept] = other;
            kept += (degree[other] != Eliminated) & (seen[other] != now) ? 1 : 0;
            seen[other] = now;
        }

        length[node] = kept;
    }

    private void MakeRoom(int node, int extra)
    {
        if (length[node] + extra <= room[node])
            return;
        room[node] = 2 * (length[node] + extra);
        Arrays.Reserve(ref neighbours, used + room[node]);
        Array.Copy(neighbours, start[node], neighbours, used, length[node]);
        start[node] = used;
        used += room[node];
    }

    private void SetDegree(int node, int value)
    {
        if (degree[node] != value)
            queue.Add(node, degree[node] = value);
    }
}
