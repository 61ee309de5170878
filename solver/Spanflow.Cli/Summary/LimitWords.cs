namespace Spanflow.Cli.Summary;

/// <summary>The words around a table of <see cref="LimitRow"/>s.</summary>
internal sealed record LimitWords(string Title, string Order, string SeverityUnit)
{
    public static readonly LimitWords Overloads = new("Overloads that remain", "worst", "over MW");
    public static readonly LimitWords Binding = new("Limits that bind", "dearest", "$/MWh");

    public string[] Columns => ["branch", "after the outage of", "limit MW", SeverityUnit];
}
