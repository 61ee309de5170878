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
                    Append(cholesky, terms, random, count: random.Next(4) == 0 ? random.Next(1, 7) : 1);
                    break;
            }

            AssertSolves(cholesky, terms, random);
        }
    }

    [Test]
    public void Taking_out_a_term_that_was_never_there_is_refused() =>
        Assert.That(Factor(2, [[1, 0]]).TryUpdate([0, 1], sign: -1), Is.False);

    [Test]
    public void Rows_that_depend_on_others_leave_the_factor_finite()
    {
        var random = new Random(1);
        List<List<double>> terms = [.. Terms(random, 60, count: 3).Select(term => term.ConvertAll(x => 1e9 * x))];
        double[] x = random.Numbers(60);
        Factor(60, terms).Solve(x);
        Assert.That(x, Is.All.InRange(-1e6, 1e6));
    }

    [Test]
    public void Outer_products_equal_plain_sums([Values(1, 5, 16, 37)] int size, [Values(0, 1, 9)] int count)
    {
        var random = new Random(size);
        int stride = size + OuterProducts.Margin, first = size / 3, rows = OuterProducts.Rows;
        double[] before = random.Numbers(rows * stride), after = before[..];
        (double[] sources, double[] weights) = (random.Numbers(count * stride), random.Numbers(count * rows));
        int[] starts = [.. Enumerable.Range(0, count).Reverse().Select(source => source * stride)];
        OuterProducts.Add(after, stride, (first, size), weights, sources, starts);
        for (int i = 0; i < rows; i++)
        {
            for (int j = 0; j < size; j++)
            {
                double sum = Enumerable.Range(0, count).Sum(s => weights[s * rows + i] * sources[starts[s] + j]);
                double expected = before[i * stride + j] + (j < first ? 0 : sum);
                Assert.That(after[i * stride + j], Is.EqualTo(expected).Within(Rounding));
            }
        }
    }

    [Test]
    public void Outer_products_refuse_storage_without_room_to_run_over()
    {
        int stride = 8 + OuterProducts.Margin;
        (double[] rows, double[] vector) = (new double[OuterProducts.Rows * stride], new double[stride]);
        Assert.Throws<ArgumentOutOfRangeException>(() => OuterProducts.Add(rows, stride, (0, 9), vector, vector, [0]));
        Assert.Throws<ArgumentOutOfRangeException>(() => OuterProducts.Add(rows, stride, (0, 8), vector, vector, [1]));
        Assert.Throws<ArgumentOutOfRangeException>(
            () => OuterProducts.Add(rows.AsSpan(1), stride, (0, 8), vector, vector, [0]));
    }

    private static void Append(DenseCholesky cholesky, List<List<double>> terms, Random random, int count)
    {
        terms.ForEach(term => term.AddRange(random.Numbers(count)));
        int size = terms[0].Count, distance = size + OuterProducts.Margin;
        var rows = new double[(count + OuterProducts.Rows) * distance];
        for (int at = 0; at < count * size; at++)
            rows[at / size * distance + at % size] =
                terms.Sum(term => term[at % size] * term[size - count + at / size]);
        cholesky.Append(rows, distance, count);
    }

    private static List<List<double>> Terms(Random random, int size, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => random.Numbers(size).ToList())];

    private static DenseCholesky Factor(int size, List<List<double>> terms)
    {
        var cholesky = new DenseCholesky();
        cholesky.Reset(size, Floor);
        int distance = size + OuterProducts.Margin;
        foreach (List<double>[] panel in terms.Chunk(OuterProducts.Sources))
        {
            var vectors = new double[panel.Length * distance];
            foreach (var (at, term) in panel.Index())
                term.CopyTo(vectors, at * distance);
            cholesky.AddTerms(vectors, [.. panel.Select((_, at) => at * distance)], [.. panel.Select(_ => 1.0)]);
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
