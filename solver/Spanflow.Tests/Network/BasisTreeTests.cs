using Spanflow.Optimization;
using Spanflow.Tests.Sparse;

namespace Spanflow.Tests.Network;

internal sealed class BasisTreeTests
{
    [Test]
    public void After_any_run_of_exchanges_it_is_a_maximum_basis_and_equals_one_rebuilt_from_its_arcs(
        [Values(2, 5, 30, 150)] int nodes, [Values(0.2, 0.6, 0.9)] double freeShare, [Range(1, 3)] int seed)
    {
        var random = new Random(seed);
        var (first, second) = random.Graph(nodes);

        // Some long arcs and self-loops too.
        int[] from = [.. first, .. Anywhere()], to = [.. second, .. Anywhere()];
        bool[] free = [.. from.Select(_ => random.NextDouble() < freeShare)];
        var tree = new BasisTree(nodes, from, to, free);
        bool[] held = Held();
        for (int change = 0; change < 200; change++)
        {
            int arc = random.Next(from.Length);
            bool exchanged = tree.SetFree(arc, free[arc] = random.NextDouble() < freeShare);
            (bool[] before, held) = (held, Held());
            Assert.That(held.Where((isHeld, at) => isHeld != before[at]).Count(), Is.EqualTo(exchanged ? 2 : 0));
            Assert.That(held.Where((isHeld, at) => isHeld && free[at]).Count(), Is.EqualTo(Rank(free)));
            Assert.That((held.Count(isHeld => isHeld), Rank(held)), Is.EqualTo((nodes - 1, nodes - 1)));

            // The only maximum basis for these free arcs is the tree that they form.
            Assert.That(Shape(tree).SequenceEqual(Shape(new BasisTree(nodes, from, to, held))), $"change {change}");
        }

        IEnumerable<int> Anywhere() => Enumerable.Range(0, nodes / 10 + 2).Select(_ => random.Next(nodes));

        bool[] Held() => [.. Enumerable.Range(0, from.Length).Select(tree.Contains)];

        // The most of these arcs that any forest can hold, by merging components.
        int Rank(bool[] chosen)
        {
            int[] component = [.. Enumerable.Range(0, nodes)];
            for (int at = 0; at < chosen.Length; at++)
            {
                if (chosen[at])
                    component.AsSpan().Replace(component[from[at]], component[to[at]]);
            }

            return nodes - component.Distinct().Count();
        }
    }

    private static IEnumerable<(int ParentArc, int Size, string Children)> Shape(BasisTree tree) =>
        Enumerable.Range(0, tree.Root + 1).Select(node =>
            (tree.ParentArc(node), tree.SubtreeSize(node), string.Join(' ', Children(tree, node).Order())));

    private static IEnumerable<int> Children(BasisTree tree, int node)
    {
        for (int child = tree.FirstChild(node); child != BasisTree.None; child = tree.NextSibling(child))
            yield return child;
    }
}
