namespace Spanflow.Harness.Peers;

/// <summary>A weighted sum of columns plus a constant. A column may appear more than once.</summary>
internal sealed record Affine(Term[] Terms, double Constant = 0)
{
    public static readonly Affine Zero = new([]);

    public static Affine operator +(Affine left, Affine right) =>
        new([.. left.Terms, .. right.Terms], left.Constant + right.Constant);

    public static Affine operator -(Affine left, Affine right) => left + -1 * right;

    public static Affine operator -(Affine left, double constant) => left with { Constant = left.Constant - constant };

    public static Affine operator *(double factor, Affine sum) =>
        new(Array.ConvertAll(sum.Terms, term => term with { Weight = factor * term.Weight }), factor * sum.Constant);

    public static Affine Sum(IReadOnlyCollection<Affine> parts) =>
        new([.. parts.SelectMany(part => part.Terms)], parts.Sum(part => part.Constant));

    public double At(ReadOnlySpan<double> values)
    {
        double sum = Constant;
        foreach (var (column, weight) in Terms)
            sum += weight * values[column];
        return sum;
    }
}
