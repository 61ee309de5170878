namespace Spanflow.Harness.Synthetic;

/// <summary>
/// SplitMix64 (Steele, Lea and Flood, 2014). <see cref="Random"/> does not promise one sequence on every runtime.
/// </summary>
internal sealed class PortableRandom(ulong seed)
{
    private ulong state = seed;

    public ulong Next()
    {
        ulong mixed = state += 0x9E3779B97F4A7C15;
        mixed = (mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9;
        mixed = (mixed ^ (mixed >> 27)) * 0x94D049BB133111EB;
        return mixed ^ (mixed >> 31);
    }

    /// <summary>Uniform in [0, 1).</summary>
    public double Fraction() => (Next() >> 11) / (double)(1UL << 53);

    public double Between(double least, double greatest) => least + (greatest - least) * Fraction();

    /// <summary>Between two values, with most draws near the lower, as the sizes of loads and units are.</summary>
    public double Skewed(double least, double greatest) => least + (greatest - least) * Fraction() * Fraction();

    public int Below(int count) => (int)(Next() % (ulong)count);

    public bool Chance(double probability) => Fraction() < probability;

    public T[] Shuffled<T>(IEnumerable<T> items) => [.. items.OrderBy(_ => Next())];
}
