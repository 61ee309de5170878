using BenchmarkDotNet.Attributes;
using Spanflow.Harness.Synthetic;
using Spanflow.Optimization;

namespace Spanflow.Harness.Benchmarks;

/// <summary>One exchange in the maximum basis against building it anew, with a tenth of the arcs at a bound.</summary>
[MemoryDiagnoser]
public class TreeBenchmarks
{
    internal const int JudgedBuses = 10_000;

    private const int ArcsPerBoundArc = 10;

    private readonly Queue<int> bound = [];
    private readonly Random random = new(1);
    private BasisTree tree = null!;
    private int arcs;

    [Params(1000, JudgedBuses, 100_000)]
    public int Buses { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        Case grid = new SyntheticCase(SyntheticFamily.Geographic, Buses).Generate();
        arcs = grid.Branches.Length;
        bool[] free = [.. grid.Branches.Select(_ => random.Next(ArcsPerBoundArc) > 0)];
        int[] shuffled = [.. Enumerable.Range(0, arcs).Where(arc => !free[arc])];
        random.Shuffle(shuffled);
        Array.ForEach(shuffled, bound.Enqueue);
        tree = new BasisTree(Buses, grid.Terminals.BranchFrom, grid.Terminals.BranchTo, free);
    }

    [Benchmark(Baseline = true)]
    public void Rebuild() => tree.Rebuild();

    /// <summary>
    /// Arcs reach bounds at random and leave them in turn, until one takes an exchange. The changes that take none are
    /// charged to it too.
    /// </summary>
    [Benchmark]
    public void Exchange()
    {
        while (!(bound.Count * ArcsPerBoundArc > arcs ? tree.SetFree(bound.Dequeue(), true) : BindOne()))
        {
        }
    }

    private bool BindOne()
    {
        int arc = random.Next(arcs);
        if (!tree.IsFree(arc))
            return false;
        bound.Enqueue(arc);
        return tree.SetFree(arc, false);
    }
}
