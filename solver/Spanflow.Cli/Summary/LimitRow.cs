namespace Spanflow.Cli.Summary;

/// <summary>A branch limit worth showing.</summary>
/// <param name="Branch">The row of the limited branch.</param>
/// <param name="Outage">The row of the outage after which it applies, if any.</param>
/// <param name="LimitMw">The limit, without its sign.</param>
/// <param name="Severity">What ranks it: its shadow price in $/MWh, or its overload in MW.</param>
internal sealed record LimitRow(int Branch, int? Outage, double LimitMw, double Severity);
