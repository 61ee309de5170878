namespace Spanflow.Harness.Peers;

/// <summary>A minimisation in a form that any general solver takes. It may grow between solves.</summary>
internal sealed class Problem
{
    public List<Column> Columns { get; } = [];

    public List<Constraint> Rows { get; } = [];

    /// <summary>Costs beyond those of the columns.</summary>
    public List<Square> SquareCosts { get; } = [];

    public Affine AddColumn(Column column)
    {
        Columns.Add(column);
        return new Affine([new Term(Columns.Count - 1, 1)]);
    }

    public Affine AddFreeColumn(double cost = 0) =>
        AddColumn(new Column(double.NegativeInfinity, double.PositiveInfinity, cost));

    public void AddRow(double lower, Affine sum, double upper, params Square[] squares)
    {
        var terms = sum.Terms
            .AggregateBy(term => term.Column, 0.0, (weight, term) => weight + term.Weight)
            .Where(merged => merged.Value != 0)
            .Select(merged => new Term(merged.Key, merged.Value));
        Rows.Add(new Constraint(lower - sum.Constant, upper - sum.Constant, [.. terms], squares));
    }

    public void AddNonNegative(Affine sum) => AddRow(0, sum, double.PositiveInfinity);
}
