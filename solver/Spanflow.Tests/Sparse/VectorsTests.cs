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
    public void DotEach_takes_the_product_with_each_row([Range(0, 3)] int vectors)
    {
        var random = new Random(vectors);
        int length = vectors * Vectors.Width, stride = length + 3;
        for (int count = 0; count < 10; count++)
        {
            double[] a = random.Numbers(length), rows = random.Numbers(count * stride);
            double[] guarded = [.. random.Numbers(count), Sentinel];
            double[] expected = [.. rows.Chunk(stride).Select(row => a.Zip(row, (x, y) => x * y).Sum()), Sentinel];
            Vectors.DotEach(a, rows, stride, guarded.AsSpan(0, count));
            Assert.That(guarded, Is.EqualTo(expected).Within(Rounding));
        }
    }

    [Test]
    public void DotEach_refuses_to_read_past_its_operands()
    {
        double[] a = new double[Vectors.Width], rows = new double[4 * a.Length], products = new double[4];
        Assert.Throws<ArgumentOutOfRangeException>(() => Vectors.DotEach(a.AsSpan(1), rows, a.Length, products));
        Assert.Throws<ArgumentOutOfRangeException>(() => Vectors.DotEach(a, rows.AsSpan(1), a.Length, products));
        Assert.Throws<ArgumentOutOfRangeException>(() => Vectors.DotEach(a, rows, a.Length - 1, products));
    }

    [Test]
    public void NextNonzero_finds_the_first_from_the_start_on()
    {
        foreach (var (a, _) in Pairs())
        {
            // Zeros of both signs, with a few numbers among them.
            double[] values = Array.ConvertAll(a, x => Math.Abs(x) > 0.9 ? x : 0 * x);
            for (int start = 0; start <= values.Length; start++)
            {
                int zeros = values.Skip(start).TakeWhile(x => x == 0).Count();
                Assert.That(Vectors.NextNonzero(values, start), Is.EqualTo(start + zeros));
            }
        }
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
