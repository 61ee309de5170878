using Spanflow.Sparse;

namespace Spanflow.Tests.Sparse;

/// <summary>Each kernel against a plain loop, at every length up to several of the widest vectors.</summary>
internal sealed class VectorsTests
{
    private const double Rounding = 1e-13, Sentinel = 7;

    private static IEnumerable<(double[] A, double[] B)> Pairs()
    {
        var random = new Random(1);
        return Enumerable.Range(0, 40).Select(length => (random.Numbers(length), random.Numbers(length + 3)));
    }

    [Test]
    public void Dot_sums_the_products()
    {
        foreach (var (a, b) in Pairs())
            Assert.That(Vectors.Dot(a, b), Is.EqualTo(a.Zip(b, (x, y) => x * y).Sum()).Within(Rounding));
    }

    [Test]
    public void AddScaled_adds_a_multiple() =>
        AssertWrites((target, source) => Vectors.AddScaled(target, 0.3, source), (x, y) => x + 0.3 * y);

    [Test]
    public void Combine_mixes_two_vectors() =>
        AssertWrites((target, source) => Vectors.Combine(target, -2, 0.3, source), (x, y) => -2 * x + 0.3 * y);

    [Test]
    public void Multiply_may_write_over_an_operand() =>
        AssertWrites((target, source) => Vectors.Multiply(target, target, source), (x, y) => x * y);

    [Test]
    public void MaxAbs_finds_the_largest_magnitude_or_a_NaN_in_any_place()
    {
        foreach (var (a, _) in Pairs())
        {
            Assert.That(Vectors.MaxAbs(a), Is.EqualTo(a.Select(Math.Abs).DefaultIfEmpty().Max()));
            foreach (double odd in (double[])[-3, double.NegativeInfinity, double.NaN])
            {
                for (int at = 0; at < a.Length; at++)
                    Assert.That(Vectors.MaxAbs([.. a[..at], odd, .. a[(at + 1)..]]), Is.EqualTo(Math.Abs(odd)));
            }
        }
    }

    [Test]
    public void NextDifference_finds_the_first_from_the_start_on()
    {
        foreach (var (a, _) in Pairs())
        {
            for (int at = 0; at < a.Length; at++)
            {
                double[] changed = [.. a[..at], Math.BitIncrement(a[at]), .. a[(at + 1)..]];
                Assert.That(Vectors.NextDifference(a, changed, at / 2), Is.EqualTo(at));
                Assert.That(Vectors.NextDifference(a, changed, at + 1), Is.EqualTo(a.Length));
            }
        }
    }

    [Test]
    public void A_source_that_is_too_short_is_refused_and_not_read()
    {
        (double[] whole, double[] part) = (new double[32], new double[31]);
        Assert.Throws<ArgumentOutOfRangeException>(() => Vectors.Dot(whole, part));
        Assert.Throws<ArgumentOutOfRangeException>(() => Vectors.AddScaled(whole, 1, part));
        Assert.Throws<ArgumentOutOfRangeException>(() => Vectors.Combine(whole, 1, 1, part));
        Assert.Throws<ArgumentOutOfRangeException>(() => Vectors.Multiply(whole, whole, part));
    }

    private static void AssertWrites(Action<Span<double>, double[]> kernel, Func<double, double, double> plain)
    {
        foreach (var (a, b) in Pairs())
        {
            double[] guarded = [Sentinel, .. a, Sentinel], expected = [Sentinel, .. a.Zip(b, plain), Sentinel];
            kernel(guarded.AsSpan(1, a.Length), b);
            Assert.That(guarded, Is.EqualTo(expected).Within(Rounding));
        }
    }
}
