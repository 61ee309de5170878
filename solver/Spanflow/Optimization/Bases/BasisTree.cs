using Spanflow.Sparse;

namespace Spanflow.Optimization;

/// <summary>
/// The paper's maximum basis: a spanning tree that holds as many free arcs as any can. It is kept so by exchanges, each
/// of which touches only the loop that it closes and the subtree that moves. The last node is the root, and the arcs
/// must connect all nodes.
/// </summary>
internal sealed class BasisTree
{
    public const int None = -1;

    private readonly int[] from;
    private readonly int[] to;
    private readonly bool[] free;
    private readonly int[] arcStart;
    private readonly int[] arcsByNode;
    private readonly int[] parentArc;
    private readonly int[] size;
    private readonly int[] firstChild;
    private readonly int[] nextSibling;
    private readonly int[] previousSibling;
    private readonly int[] queue;

    public BasisTree(int nodeCount, int[] from, int[] to, ReadOnlySpan<bool> free)
    {
        (this.from, this.to, this.free) = (from, to, free.ToArray());
        (parentArc, size, queue) = (new int[nodeCount], new int[nodeCount], new int[nodeCount]);
        (firstChild, nextSibling, previousSibling) = (new int[nodeCount], new int[nodeCount], new int[nodeCount]);
        (arcStart, arcsByNode) = (new int[nodeCount + 1], new int[2 * from.Length]);
        for (int arc = 0; arc < from.Length; arc++)
        {
            arcStart[from[arc] + 1]++;
            arcStart[to[arc] + 1]++;
        }

        Arrays.Accumulate(arcStart);
        int[] next = arcStart[..];
        for (int arc = 0; arc < from.Length; arc++)
            arcsByNode[next[from[arc]]++] = arcsByNode[next[to[arc]]++] = arc;
        Rebuild();
    }

    public int Root => size.Length - 1;

    public bool IsFree(int arc) => free[arc];

    public bool Contains(int arc) => parentArc[from[arc]] == arc || parentArc[to[arc]] == arc;

    public int ParentArc(int node) => parentArc[node];

    public int Parent(int node) => from[parentArc[node]] + to[parentArc[node]] - node;

    public int SubtreeSize(int node) => size[node];

    public int FirstChild(int node) => firstChild[node];

    public int NextSibling(int node) => nextSibling[node];

    public ReadOnlySpan<int> ArcsAt(int node) => arcsByNode.AsSpan(arcStart[node]..arcStart[node + 1]);

    /// <summary>
    /// Builds the tree from nothing: breadth first, and over a bound arc only when no free one leads on.
    /// </summary>
    public void Rebuild()
    {
        Array.Clear(size);
        Array.Fill(firstChild, None);
        int reached = 0, flooded = 0;
        Reach(Root, None);
        for (int next = 0; next < reached; next++)
        {
            foreach (int arc in ArcsAt(queue[next]))
                Reach(from[arc] + to[arc] - queue[next], arc);
        }

        for (int at = reached - 1; at > 0; at--)
            size[Parent(queue[at])] += size[queue[at]];

        void Reach(int node, int through, bool flood = true)
        {
            if (size[node] > 0)
                return;
            (queue[reached++], parentArc[node], size[node]) = (node, through, 1);
            if (through != None)
                Link(node);
            for (; flood && flooded < reached; flooded++)
            {
                foreach (int arc in ArcsAt(queue[flooded]))
                {
                    if (free[arc])
                        Reach(from[arc] + to[arc] - queue[flooded], arc, flood: false);
                }
            }
        }
    }

    /// <summary>Notes that an arc has left a bound or reached one; true if that took an exchange.</summary>
    public bool SetFree(int arc, bool isFree)
    {
        free[arc] = isFree;
        if (isFree == Contains(arc))
            return false;
        return isFree ? TryEnter(arc) : TryLeave(parentArc[from[arc]] == arc ? from[arc] : to[arc]);
    }

    /// <summary>A free arc replaces a bound one on the loop that it closes.</summary>
    private bool TryEnter(int arc)
    {
        for ((int a, int b, int endA, int endB) = (from[arc], to[arc], from[arc], to[arc]); a != b; a = Parent(a))
        {
            // Of two different nodes, the one with the smaller subtree is below their join.
            if (size[a] > size[b])
                (a, b, endA, endB) = (b, a, endB, endA);
            if (!free[parentArc[a]])
                return Exchange(a, endA, arc);
        }

        return false;
    }

    /// <summary>The bound arc above a subtree gives way to a free one that leaves the subtree.</summary>
    private bool TryLeave(int top)
    {
        queue[0] = top;
        for (int next = 0, reached = 1; next < reached; next++)
        {
            int node = queue[next];
            foreach (int arc in ArcsAt(node))
            {
                if (free[arc] && !Contains(arc) && !IsBelow(from[arc] + to[arc] - node, top))
                    return Exchange(top, node, arc);
            }

            for (int child = firstChild[node]; child != None; child = nextSibling[child])
                queue[reached++] = child;
        }

        return false;
    }

    private bool IsBelow(int node, int top)
    {
        while (size[node] < size[top])
            node = Parent(node);
        return node == top;
    }

    /// <summary>
    /// Cuts off the subtree of <paramref name="top"/>, and hangs it from the arc at its node <paramref name="end"/>.
    /// </summary>
    private bool Exchange(int top, int end, int arc)
    {
        int moved = size[top];
        for ((int loses, int gains) = (Parent(top), from[arc] + to[arc] - end); loses != gains;)
        {
            // The sizes compared are still the old ones: each node changes as it is left behind.
            if (size[loses] <= size[gains])
                (size[loses], loses) = (size[loses] - moved, Parent(loses));
            else
                (size[gains], gains) = (size[gains] + moved, Parent(gains));
        }

        // The stem from the end up to the top is turned upside down.
        for (int node = end, below = 0; ;)
        {
            (int parent, int oldArc, int oldSize) = (Parent(node), parentArc[node], size[node]);
            Unlink(node);
            (parentArc[node], size[node]) = (arc, moved - below);
            Link(node);
            if (node == top)
                return true;
            (node, arc, below) = (parent, oldArc, oldSize);
        }
    }

    private void Link(int node)
    {
        int parent = Parent(node), sibling = firstChild[parent];
        (firstChild[parent], nextSibling[node], previousSibling[node]) = (node, sibling, None);
        if (sibling != None)
            previousSibling[sibling] = node;
    }

    private void Unlink(int node)
    {
        (int previous, int next) = (previousSibling[node], nextSibling[node]);
        if (previous == None)
            firstChild[Parent(node)] = next;
        else
            nextSibling[previous] = next;
        if (next != None)
            previousSibling[next] = previous;
    }
}
