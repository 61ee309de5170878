using static System.FormattableString;

namespace Spanflow.Cli.Batch.Parts;

/// <summary>A CSV file that a batch writes, with a row per scenario.</summary>
internal sealed class ResultTable(string name, IEnumerable<string> columns, Action<Record, Answer> addCells)
{
    public const string SummaryName = "summary";

    /// <summary>A note names this many causes, the largest first.</summary>
    private const int MostCauses = 3;

    public static ResultTable Summary { get; } = new(
        SummaryName,
        ["status", "objective", "generation_cost", "loss_mw", "overload_mw", "note"],
        (record, answer) =>
        {
            record.Add(Tally.Status[answer.Outcome]);
            record.Add(answer.Result?.Objective);
            record.Add(answer.Result?.GenerationCost);
            record.Add(answer.Result?.LossMw);
            record.Add(answer.Result?.OverloadMw);
            record.Add(answer.Result is { } result ? Note(result) : answer.Refusal);
        });

    public string Name => name;

    public static bool IsName(string name) => name is SummaryName or "dispatch" or "flows" or "prices";

    public static ResultTable Dispatch(Case grid) => Figures(
        "dispatch",
        [.. Numbered("gen", grid.Generators.Length, "p_mw"), .. Numbered("dc_link", grid.DcLinks.Length, "sent_mw")],
        (result, column) => column < grid.Generators.Length
            ? result.Generators[column].OutputMw
            : result.DcLinks[column - grid.Generators.Length].SentMw);

    public static ResultTable Flows(Case grid) => Figures(
        "flows",
        [.. Numbered("branch", grid.Branches.Length, "flow_mw")],
        (result, column) => result.Branches[column].FlowMw);

    public static ResultTable Prices(Case grid) => Figures(
        "prices",
        [.. grid.Buses.Select(bus => $"bus_{bus.Number}_price")],
        (result, column) => result.Buses[column].Price);

    public void AddHeader(Record record)
    {
        record.BeginRow();
        foreach (string column in columns.Prepend("scenario"))
            record.Add(column);
        record.EndRow();
    }

    public void AddRow(Record record, string label, Answer answer)
    {
        record.BeginRow();
        record.Add(label);
        addCells(record, answer);
        record.EndRow();
    }

    private static IEnumerable<string> Numbered(string element, int count, string figure) =>
        Enumerable.Range(1, count).Select(row => $"{element}_{row}_{figure}");

    /// <summary>A table of figures, which are left empty unless they are certified.</summary>
    private static ResultTable Figures(string name, string[] columns, Func<DispatchResult, int, double?> figure) =>
        new(name, columns, (record, answer) =>
        {
            for (int column = 0; column < columns.Length; column++)
                record.Add(answer.Result is { Status: DispatchStatus.Optimal } result ? figure(result, column) : null);
        });

    private static string Note(DispatchResult result) => result.Status switch
    {
        DispatchStatus.Optimal => result.IsLocalOptimum ? "the optimum is proven locally only" : "",
        DispatchStatus.Infeasible => Describe(result.Infeasibilities),
        DispatchStatus.Limit => "the time limit came first",
        _ => result.Certificate is null ? "no dispatch was found" : "the dispatch did not pass the certificate",
    };

    private static string Describe(IReadOnlyList<Infeasibility> causes) =>
        string.Join("; ", causes.OrderByDescending(cause => cause.Mw).Take(MostCauses).Select(Describe))
        + (causes.Count > MostCauses ? $"; and {causes.Count - MostCauses} more" : "");

    private static string Describe(Infeasibility cause) => cause.Kind switch
    {
        InfeasibilityKind.BranchOverload => Invariant($"branch {cause.Branch} is overloaded by {cause.Mw:G6} MW"),
        InfeasibilityKind.IslandShortage => Invariant($"the island of bus {cause.Bus} is {cause.Mw:G6} MW short"),
        _ => Invariant($"the island of bus {cause.Bus} has {cause.Mw:G6} MW too much"),
    };
}
