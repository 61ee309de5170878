namespace Spanflow.Tests.Sparse;

/// <summary>Seeded random inputs for the kernels.</summary>
internal static class Draws
{
    /// <summary>Numbers between -1 and 1.</summary>
    public static double[] Numbers(this Random random, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => 2 * random.NextDouble() - 1)];

    /// <summary>
    /// A graph shaped like a power network: a tree on a square lattice with further short edges, some of them repeated.
    /// </summary>
    public static (int[] First, int[] Second) Graph(this Random random, int size)
    {
        int side = (int)Math.Sqrt(size);
        int[] first =
        [
            .. Enumerable.Range(1, size - 1), .. Enumerable.Range(1, size - 1).Where(_ => random.Next(3) > 0),
        ];
        return (first, Array.ConvertAll(first, node => Math.Max(0, node - (random.Next(2) == 0 ? 1 : side))));
    }
}
