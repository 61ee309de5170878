namespace Spanflow.Optimization;

/// <summary>The row <c>Direction * (f[Branch] + Lodf * f[Outage]) ≤ Bound + overload</c>.</summary>
internal readonly record struct FlowLimit(int Branch, int Direction, double Bound)
{
    public int Outage { get; init; } = Variables.None;

    public double Lodf { get; init; }

    /// <summary>The variable that lets the flow pass the bound at a price, if there is one.</summary>
    public int Overload { get; init; } = Variables.None;

    public bool IsAfterOutage => Outage != Variables.None;

    public double Flow(ReadOnlySpan<double> flow) => IsAfterOutage ? flow[Branch] + Lodf * flow[Outage] : flow[Branch];

    public double Excess(ReadOnlySpan<double> flow, Variables variables) =>
        Direction * Flow(flow) - Bound - (Overload == Variables.None ? 0 : variables.Value[Overload]);
}
