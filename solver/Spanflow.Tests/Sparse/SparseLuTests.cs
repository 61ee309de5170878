using CSparse;
using CSparse.Double;
using CSparse.Double.Factorization;
using CSparse.Storage;
using Spanflow.Sparse;

namespace Spanflow.Tests.Sparse;

/// <summary>The factors, and both ways to solve with them, against CSparse's LU.</summary>
internal sealed class SparseLuTests
{
    private const double Rounding = 1e-9;

    public enum Kind
    {
        General,
        Symmetric,
        ZeroDiagonal,
    }

    [Test]
    public void One_solve_agrees([Values] Kind kind, [Values(2, 9, 60, 700)] int size, [Values] bool transposed)
    {
        var random = new Random(size);
        var factors = new SparseLu(Pattern(random, size));

        // The second matrix shows that nothing is left over from the first.
        foreach (Kind each in (Kind[])[kind == Kind.Symmetric ? kind : Kind.ZeroDiagonal, kind])
        {
            SparseLU plain = Factor(factors, each, random);
            double[] x = random.Numbers(size), expected = Solve(plain, x, transposed);
            factors.Solve(x, transposed);
            Assert.That(x, Is.EqualTo(expected).Within(Rounding));
        }
    }

    [Test]
    public void Solves_in_lanes_agree_on_the_wanted_slots(
        [Values] Kind kind, [Values(2, 9, 60, 700)] int size, [Values] bool transposed)
    {
        var random = new Random(size);
        var factors = new SparseLu(Pattern(random, size));
        SparseLU plain = Factor(factors, kind, random);
        int[] wanted = [0, .. Enumerable.Range(1, size - 1).Where(_ => random.Next(4) == 0)];
        bool[] marks = [.. Enumerable.Range(0, size + 1).Select(slot => wanted.Contains(slot))];
        var solver = new LaneSolver(factors, factors.Pattern.Ancestry(marks));
        for (int round = 0; round < 4; round++)
        {
            // Some lanes stay empty, and what is given to the ground is dropped.
            double[][] given = [.. Enumerable.Range(0, Lanes.Count).Select(_ => new double[size + 1])];
            foreach (double value in random.Numbers(2 * Lanes.Count))
            {
                (int slot, int lane) = (random.Next(size + 1), random.Next(Lanes.Count));
                given[lane][slot] += value;
                solver.Add(slot, lane, value);
            }

            solver.Solve(transposed);
            foreach (var (lane, side) in given.Index())
            {
                double[] expected = [.. Solve(plain, side[..size], transposed), 0];
                Assert.That(
                    wanted.Append(size).Select(slot => Lanes.At(ref solver.Solution[slot], lane)),
                    Is.EqualTo(wanted.Append(size).Select(slot => expected[slot])).Within(Rounding));
            }
        }
    }

    [Test]
    public void A_singular_matrix_is_reported()
    {
        var factors = new SparseLu(MinimumDegree.Analyse(2, [0], [1], []));
        Array.Fill(factors.Values, 1);
        Assert.That(factors.TryFactor(), Is.False);
        Array.Fill(factors.Values, 1);
        Assert.That(factors.TryPivot(), Is.False);
    }

    private static FactorPattern Pattern(Random random, int size)
    {
        var (first, second) = random.Graph(size);
        return MinimumDegree.Analyse(size, first, second, []);
    }

    /// <summary>Fills the pattern with a random matrix, and factors it both ways.</summary>
    private static SparseLU Factor(SparseLu factors, Kind kind, Random random)
    {
        FactorPattern pattern = factors.Pattern;
        var matrix = new CoordinateStorage<double>(pattern.Size, pattern.Size, pattern.ValueCount);
        double[] values = new double[pattern.ValueCount], diagonal = [.. pattern.Slot.Select(_ => 1.0)];
        for (int entry = 0; entry < pattern.Entries; entry++)
        {
            (int row, int column, double value) = (pattern.Row[entry], pattern.Column[entry], random.NextDouble() + 1);
            Write(row, column, value);
            Write(column, row, kind == Kind.Symmetric ? value : -random.NextDouble() - 1);
            (diagonal[row], diagonal[column]) = (diagonal[row] + 2, diagonal[column] + 2);
        }

        foreach (var (slot, value) in diagonal.Index())
            Write(slot, slot, kind == Kind.ZeroDiagonal && slot == 0 ? 0 : value);
        values.CopyTo(factors.Values, 0);
        if (kind == Kind.Symmetric)
            factors.FactorSymmetric(pivotFloor: 1e-12);
        else
            Assert.That(factors.TryFactor(), Is.EqualTo(kind == Kind.General), "stable without pivoting");
        if (kind == Kind.ZeroDiagonal)
        {
            values.CopyTo(factors.Values, 0);
            Assert.That(factors.TryPivot());
        }

        return SparseLU.Create(SparseMatrix.OfIndexed(matrix), ColumnOrdering.Natural, 1.0);

        void Write(int row, int column, double value) =>
            matrix.At(row, column, values[pattern.Locate(row, column)] = value);
    }

    private static double[] Solve(SparseLU plain, double[] given, bool transposed)
    {
        var x = new double[given.Length];
        if (transposed)
            plain.SolveTranspose(given, x);
        else
            plain.Solve(given, x);
        return x;
    }
}
