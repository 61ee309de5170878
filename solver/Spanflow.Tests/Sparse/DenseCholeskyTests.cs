using Spanflow.Sparse;

namespace Spanflow.Tests.Sparse;

/// <summary>The factor against the matrix that it stands for, floor * I + Σ v v', kept as its plain terms.</summary>
internal sealed class DenseCholeskyTests
{
    private const double Floor = 0.01, Rounding = 1e-9;

    [Test]
    public void It_solves_at_sizes_about_the_tiles_and_panels([Values(0, 1, 3, 4, 7, 16, 17, 32, 33, 75)] int size)
    {
        var random = new Random(size);
        List<List<double>> terms = Terms(random, size, count: size / 2 + 3);
        AssertSolves(Factor(size, terms), terms, random);
    }

    [Test]
    public void It_follows_any_run_of_rows_and_terms_that_come_and_go([Range(1, 6)] int seed)
    {
        var random = new Random(seed);
        List<List<double>> terms = Terms(random, size: 5 * seed, count: 20);
        DenseCholesky cholesky = Factor(5 * seed, terms);
        for (int change = 0; change < 150; change++)
        {
            switch (random.Next(5))
            {
                case 0 when cholesky.Size > 0:
                    int row = random.Next(cholesky.Size);
                    terms.ForEach(term => term.RemoveAt(row));
                    cholesky.Remove(row);
                    break;
                case 1 when terms.Count > 1:
                    int gone = random.Next(terms.Count);
                    Assert.That(cholesky.TryUpdate(terms[gone].ToArray(), sign: -1));
                    terms.RemoveAt(gone);
                    break;
                case 2:
                    terms.Add([.. random.Numbers(cholesky.Size).Select(entry => random.Next(4) == 0 ? 0 : entry)]);
                    Assert.That(cholesky.TryUpdate(terms[^1].ToArray(), sign: 1));
                    break;
                default:
                    terms.ForEach(term => term.Add(random.NextDouble() - 0.5));
                    var rows = Enumerable.Range(0, cholesky.Size + 1);
                    cholesky.Append(rows.Select(i => terms.Sum(term => term[i] * term[^1])).ToArray());
                    break;
            }

            AssertSolves(cholesky, terms, random);
        }
    }

    [Test]
    public void Taking_out_a_term_that_was_never_there_is_refused() =>
        Assert.That(Factor(2, [[1, 0]]).TryUpdate([0, 1], sign: -1), Is.False);

    [Test]
    public void Outer_products_equal_plain_sums([Values(1, 5, 16, 37)] int size, [Values(0, 1, 9)] int count)
    {
        var random = new Random(size);
        int stride = size + OuterProducts.Tile, first = size / 3;
        double[] before = random.Numbers(stride * stride), vectors = random.Numbers(count * stride), after = before[..];
        OuterProducts.Add(after, stride, first, size, sign: -1, vectors, count);
        for (int i = 0; i < size; i++)
        {
            for (int j = i; j < size; j++)
            {
                double sum = Enumerable.Range(0, count).Sum(v => vectors[v * stride + i] * vectors[v * stride + j]);
                double expected = before[i * stride + j] - (i < first ? 0 : sum);
                Assert.That(after[i * stride + j], Is.EqualTo(expected).Within(Rounding));
            }
        }
    }

    [Test]
    public void Outer_products_refuse_storage_without_room_to_run_over()
    {
        int stride = 8 + OuterProducts.Tile;
        (double[] matrix, double[] vector) = (new double[stride * stride], new double[stride]);
        Assert.Throws<ArgumentOutOfRangeException>(() => OuterProducts.Add(matrix, stride, 0, 9, 1, vector, 1));
        Assert.Throws<ArgumentOutOfRangeException>(() => OuterProducts.Add(matrix, stride, 0, 8, 1, vector, 2));
        Assert.Throws<ArgumentOutOfRangeException>(
            () => OuterProducts.Add(matrix.AsSpan(0, 8 * stride), stride, 0, 8, 1, vector, 1));
    }

    private static List<List<double>> Terms(Random random, int size, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => random.Numbers(size).ToList())];

    private static DenseCholesky Factor(int size, List<List<double>> terms)
    {
        var cholesky = new DenseCholesky();
        cholesky.Reset(size, Floor);
        foreach (List<double>[] panel in terms.Chunk(DenseCholesky.Panel))
        {
            var vectors = new double[panel.Length * cholesky.Stride];
            foreach (var (at, term) in panel.Index())
                term.CopyTo(vectors, at * cholesky.Stride);
            cholesky.AddTerms(vectors, panel.Length);
        }

        cholesky.Factor();
        return cholesky;
    }

    private static void AssertSolves(DenseCholesky cholesky, List<List<double>> terms, Random random)
    {
        double[] x = random.Numbers(terms[0].Count), given = Array.ConvertAll(x, entry => Floor * entry);
        foreach (List<double> term in terms)
        {
            double along = term.Zip(x, (a, b) => a * b).Sum();
            for (int i = 0; i < x.Length; i++)
                given[i] += along * term[i];
        }

        cholesky.Solve(given);
        Assert.That(given, Is.EqualTo(x).Within(Rounding));
    }
}
