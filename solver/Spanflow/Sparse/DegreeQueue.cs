using System.Runtime.CompilerServices;

namespace Spanflow.Sparse;

/// <summary>
/// Nodes by degree, first in first out, so that neighbouring columns of the factor seldom depend on each other. A node
/// whose degree changes is added again, and its old entry is passed over.
/// </summary>
internal sealed class DegreeQueue(int size)
{
    // Entry 0 ends a list.
    private int[] head = new int[64];
    private int[] tail = new int[64];
    private int[] node = new int[3 * size + 1];
    private int[] next = new int[3 * size + 1];
    private int entries;
    private int least;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int item, int degree)
    {
        if (++entries == node.Length || degree >= head.Length)
            Grow(degree);
        node[entries] = item;
        if (head[degree] == 0)
            head[degree] = entries;
        else
            next[tail[degree]] = entries;
        tail[degree] = entries;
        least = Math.Min(least, degree);
    }

    public int TakeLeast(int[] degree)
    {
        while (true)
        {
            while (head[least] == 0)
                least++;
            int entry = head[least];
            head[least] = next[entry];
            if (degree[node[entry]] == least)
                return node[entry];
        }
    }

    private void Grow(int degree)
    {
        Arrays.Reserve(ref node, entries + 1);
        Arrays.Reserve(ref next, entries + 1);
        Arrays.Reserve(ref head, degree + 1);
        Arrays.Reserve(ref tail, degree + 1);
    }
}
