using Spanflow.Network;
using Spanflow.Sparse;

namespace Spanflow.Optimization;

/// <summary>
/// The arcs whose flows the iteration chooses: segments of offers, branches that KVL leaves free, and overloads. Each
/// costs <c>Slope * x + Curvature * x² / 2</c> between its bounds.
/// </summary>
internal sealed class Variables
{
    public const int None = -1;

    private readonly List<Column> columns = [];
    private int[] from;
    private int[] to;
    private int[] branch;

    public Variables(int ground, int capacity)
    {
        (Ground, capacity) = (ground, (capacity / Vectors.Width + 2) * Vectors.Width);
        (from, to, branch) = (new int[capacity], new int[capacity], new int[capacity]);
        (Lower, Upper, Slope, Curvature) = (NewColumn(), NewColumn(), NewColumn(), NewColumn());
        (Draw, Yield, Value, Trial) = (NewColumn(), NewColumn(), NewColumn(), NewColumn());
        (Weight, FreeWeight, Price, LossGradient) = (NewColumn(), NewColumn(), NewColumn(), NewColumn());
    }

    public int Count { get; private set; }

    /// <summary>The count rounded up to whole vectors. The variables in between are fixed at zero.</summary>
    public int Length { get; private set; }

    public int Ground { get; }

    /// <summary>The weight of a variable with no curvature, which is the largest that any has.</summary>
    public double LinearWeight { get; set; }

    /// <summary>
    /// What a basis adds to the diagonal of A W A', so that it can be factored when too few variables are free.
    /// </summary>
    public double Regularisation => Tolerances.Regularisation * LinearWeight;

    public ReadOnlySpan<int> From => from;

    public ReadOnlySpan<int> To => to;

    /// <summary>The branch whose flow the variable adds to, or <see cref="None"/>.</summary>
    public ReadOnlySpan<int> Branch => branch;

    public Column Lower { get; }

    public Column Upper { get; }

    public Column Slope { get; }

    public Column Curvature { get; }

    /// <summary>What one MW takes from its first bus.</summary>
    public Column Draw { get; }

    /// <summary>What one MW gives to its second bus.</summary>
    public Column Yield { get; }

    public Column Value { get; }

    /// <summary>Where the variable would be at its price if it had no bounds.</summary>
    public Column Trial { get; }

    /// <summary>
    /// How far the trial value moves per $/MWh: the inverse of the curvature that the projection assumes.
    /// </summary>
    public Column Weight { get; }

    /// <summary>The weight of a variable between its bounds; 0 for a nonbasic one.</summary>
    public Column FreeWeight { get; }

    /// <summary>What the rows of the basis pay for one MW: A'y.</summary>
    public Column Price { get; }

    /// <summary>The rise of the losses' quadratic model per MW.</summary>
    public Column LossGradient { get; }

    /// <summary>One more number per variable, which grows with the rest.</summary>
    public Column NewColumn()
    {
        columns.Add(new Column(this, from.Length));
        return columns[^1];
    }

    /// <summary>Adds a variable at zero that touches no bus.</summary>
    public int Add(double lower, double upper, double slope)
    {
        if (Count == from.Length)
            Grow();
        int index = Count++;
        Length += Count > Length ? Vectors.Width : 0;
        (from[index], to[index], branch[index]) = (Ground, Ground, None);
        (Lower[index], Upper[index], Slope[index]) = (lower, upper, slope);
        (Weight[index], Trial[index]) = (LinearWeight, -slope * LinearWeight);
        return index;
    }

    public void Connect(int index, int fromBus, int toBus, double yield, int onBranch = None) =>
        (from[index], to[index], branch[index], Draw[index], Yield[index]) = (fromBus, toBus, onBranch, 1, yield);

    /// <summary>The marginal cost, losses included, less the price.</summary>
    public void ReducedGradient(Span<double> gradient)
    {
        ReadOnlySpan<double> slope = Slope, curvature = Curvature, value = Value, loss = LossGradient, price = Price;
        gradient = gradient[..Length];
        for (int j = 0; j < gradient.Length; j += Vectors.Width)
        {
            var cost = Vectors.Load(slope, j) + Vectors.Load(curvature, j) * Vectors.Load(value, j);
            Vectors.Store(gradient, j, cost + Vectors.Load(loss, j) - Vectors.Load(price, j));
        }
    }

    /// <summary>Raises one variable's price, lets it follow, and returns how far it moved.</summary>
    public double Reprice(int j, double rise)
    {
        double before = Value[j], trial = Trial[j] += Weight[j] * rise;
        Price[j] += rise;
        FreeWeight[j] = trial > Lower[j] && trial < Upper[j] ? Weight[j] : 0;
        return (Value[j] = Math.Clamp(trial, Lower[j], Upper[j])) - before;
    }

    private void Grow()
    {
        Arrays.Reserve(ref from, Count + 1);
        Arrays.Reserve(ref to, Count + 1);
        Arrays.Reserve(ref branch, Count + 1);
        foreach (Column column in columns)
            column.Reserve(from.Length);
    }

    /// <summary>A number per variable.</summary>
    internal sealed class Column(Variables variables, int capacity)
    {
        private double[] values = new double[capacity];

        public Span<double> Span => values.AsSpan(0, variables.Length);

        public ref double this[int index] => ref values[index];

        public static implicit operator Span<double>(Column column) => column.Span;

        public static implicit operator ReadOnlySpan<double>(Column column) => column.Span;

        public void Reserve(int length) => Arrays.Reserve(ref values, length);
    }
}
