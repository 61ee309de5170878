using System.Numerics;

namespace Spanflow.Sparse;

/// <summary>
/// The last nodes of an elimination as a matrix of bits. Most of the fill arises among them, and here it is added 64
/// edges at a time.
/// </summary>
internal sealed class DenseCore
{
    private readonly int[] nodes;
    private readonly int[] indexOf;
    private readonly int words;
    private readonly ulong[] bits;
    private readonly int[] occupied;

    /// <param name="nodes">The nodes that remain.</param>
    /// <param name="indexOf">Room for a number per node of the whole graph.</param>
    public DenseCore(int[] nodes, int[] indexOf)
    {
        (this.nodes, this.indexOf, words) = (nodes, indexOf, (nodes.Length + 63) / 64);
        (bits, occupied) = (new ulong[nodes.Length * words], new int[words]);
        for (int index = 0; index < nodes.Length; index++)
            indexOf[nodes[index]] = index;

        // Each node counts as its own neighbour, so that joining a clique never adds that edge.
        foreach (int node in nodes)
            Connect(node, node);
    }

    public void Connect(int node, int neighbour) =>
        bits[indexOf[node] * words + indexOf[neighbour] / 64] |= 1UL << indexOf[neighbour];

    /// <summary>
    /// Lists a node's neighbours, joins them to each other, and gives the change of each one's degree.
    /// </summary>
    public void Eliminate(int pivot, Span<int> clique, Span<int> gained)
    {
        int index = indexOf[pivot], count = 0, used = 0;
        Span<ulong> own = bits.AsSpan(index * words, words);
        own[index / 64] &= ~(1UL << index);
        for (int word = 0; word < own.Length; word++)
        {
            occupied[used] = word;
            used += own[word] != 0 ? 1 : 0;
        }

        ReadOnlySpan<int> nonzero = occupied.AsSpan(0, used);
        foreach (int word in nonzero)
        {
            for (ulong rest = own[word]; rest != 0; rest &= rest - 1)
            {
                int neighbour = 64 * word + BitOperations.TrailingZeroCount(rest), added = -1;
                Span<ulong> row = bits.AsSpan(neighbour * words, words);
                row[index / 64] &= ~(1UL << index);
                foreach (int shared in nonzero)
                {
                    added += BitOperations.PopCount(own[shared] & ~row[shared]);
                    row[shared] |= own[shared];
                }

                (clique[count], gained[count]) = (nodes[neighbour], added);
                count++;
            }
        }
    }
}
