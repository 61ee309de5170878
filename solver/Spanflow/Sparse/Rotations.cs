namespace Spanflow.Sparse;

/// <summary>Plane rotations of a row of a Cholesky factor against a vector of the same length.</summary>
internal static class Rotations
{
    /// <summary>
    /// Rotates the row and v by the angle with this cosine and sine. The row may be written elsewhere.
    /// </summary>
    public static void Givens(
        ReadOnlySpan<double> row, Span<double> v, double cosine, double sine, Span<double> rotated)
    {
        v = v[..row.Length];
        rotated = rotated[..row.Length];
        int i = 0;
        for (; i + Vectors.Width <= row.Length; i += Vectors.Width)
        {
            var (r, x) = (Vectors.Load(row, i), Vectors.Load(v, i));
            Vectors.Store(rotated, i, cosine * r + sine * x);
            Vectors.Store(v, i, cosine * x - sine * r);
        }

        for (; i < row.Length; i++)
            (rotated[i], v[i]) = (cosine * row[i] + sine * v[i], cosine * v[i] - sine * row[i]);
    }

    /// <summary>The hyperbolic rotation in its mixed form, which is stable: v is renewed from the new row.</summary>
    public static void Hyperbolic(Span<double> row, Span<double> v, double cosh, double sinh)
    {
        v = v[..row.Length];
        (double cosine, double sine) = (1 / cosh, sinh / cosh);
        int i = 0;
        for (; i + Vectors.Width <= row.Length; i += Vectors.Width)
        {
            var r = cosh * Vectors.Load(row, i) - sinh * Vectors.Load(v, i);
            Vectors.Store(row, i, r);
            Vectors.Store(v, i, cosine * Vectors.Load(v, i) - sine * r);
        }

        for (; i < row.Length; i++)
        {
            row[i] = cosh * row[i] - sinh * v[i];
            v[i] = cosine * v[i] - sine * row[i];
        }
    }
}
