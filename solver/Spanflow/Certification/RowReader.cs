namespace Spanflow.Certification;

/// <summary>Reads the figures of one table of a result, row by row, and reports those that are malformed.</summary>
internal sealed class RowReader(Findings findings, Table table, string essentialFigure)
{
    private readonly Residual identity =
        findings.Watch(Measure.Rule, table, "differs from the case in row, bus or status");
    private readonly Residual essential = findings.Watch(Measure.Rule, table, $"has no usable {essentialFigure}");
    private readonly Residual idle = findings.Watch(Measure.Rule, table, "is out of service, yet has figures");
    private int index;
    private bool inService;

    /// <summary>Whether every essential figure could be read.</summary>
    public bool IsComplete => !essential.Failed;

    public void Start(int rowIndex, bool matchesCase, bool statedInService, bool actuallyInService)
    {
        (index, inService) = (rowIndex, actuallyInService);
        identity.Require(index, matchesCase && statedInService == inService);
    }

    /// <summary>A figure without which nothing else can be checked.</summary>
    public double Essential(double? figure, double largest)
    {
        double value = Derived(figure);
        essential.Require(index, Math.Abs(value) <= largest);
        return value;
    }

    /// <summary>
    /// A figure that follows from the essential ones. If it is unusable, its own check fails on the NaN.
    /// </summary>
    public double Derived(double? figure)
    {
        if (inService)
            return figure is { } value && Math.Abs(value) <= Tolerances.LargestFigure ? value : double.NaN;
        idle.Require(index, figure is null or 0);
        return 0;
    }
}
