namespace Spanflow.Cli.Summary;

/// <summary>What matters in a result, ranked and in the case's own names, for the summary and the page alike.</summary>
internal sealed class Digest
{
    /// <summary>The certificate's tolerance on a limit: an overload within it is rounding.</summary>
    private const double NegligibleMw = 1e-5;

    public Digest(string caseName, Case grid, DispatchResult result)
    {
        (CaseName, Grid, Result) = (caseName, grid, result);
        foreach (BranchResult branch in result.Branches)
        {
            if (branch.OverloadMw is > NegligibleMw and var overloadMw)
                Overloads.Add(new LimitRow(branch.Row, branch.WorstOutage, EmergencyLimitMw(branch.Row), overloadMw));
        }

        foreach (BindingLimit limit in result.BindingLimits)
        {
            // An overloaded branch is priced at the penalty, which would say nothing new.
            if (limit.Outage is null || !IsOverloaded(limit.Branch))
                Binding.Add(new LimitRow(limit.Branch, limit.Outage, Math.Abs(limit.LimitMw), limit.ShadowPrice));
        }

        Overloads.Sort(WorstFirst);
        Binding.Sort(WorstFirst);
    }

    public string CaseName { get; }

    public Case Grid { get; }

    public DispatchResult Result { get; }

    public bool HasDispatch => Result.Objective is not null;

    /// <summary>The limits that are kept and raise the cost, dearest first.</summary>
    public List<LimitRow> Binding { get; } = [];

    /// <summary>The branches that stay overloaded after an outage, worst first.</summary>
    public List<LimitRow> Overloads { get; } = [];

    public bool IsOverloaded(int branchRow) => Result.Branches[branchRow - 1].OverloadMw > NegligibleMw;

    /// <summary>The limit after an outage; 0 where there is none.</summary>
    public double EmergencyLimitMw(int branchRow)
    {
        Branch branch = Grid.Branches[branchRow - 1];
        double ratingMw = branch.EmergencyRatingMw > 0 ? branch.EmergencyRatingMw : branch.RatingMw;
        return ratingMw * Result.Options.EmergencyScale;
    }

    public double GenerationMw()
    {
        double totalMw = 0;
        foreach (GeneratorResult unit in Result.Generators)
            totalMw += unit.OutputMw ?? 0;
        return totalMw;
    }

    /// <summary>The lowest and highest price with their buses' numbers; null where no bus has a price.</summary>
    public (double Low, long LowBus, double High, long HighBus)? PriceRange()
    {
        (double low, long lowBus, double high, long highBus) = (double.PositiveInfinity, 0, double.NegativeInfinity, 0);
        foreach (BusResult bus in Result.Buses)
        {
            if (bus.Price < low)
                (low, lowBus) = (bus.Price.Value, bus.Number);
            if (bus.Price > high)
                (high, highBus) = (bus.Price.Value, bus.Number);
        }

        return low <= high ? (low, lowBus, high, highBus) : null;
    }

    /// <summary>A bus as <c>bus 17 (Glen Lyn)</c>.</summary>
    public string BusLabel(long number, int nameWidth = 40) =>
        NameOf(number) is { } name ? $"bus {number} ({Screen.Clip(name, nameWidth)})" : $"bus {number}";

    /// <summary>A branch as its row and its ends, <c>12 (4 - 6)</c>, by name where they have one.</summary>
    public string BranchLabel(int row, int width = 60)
    {
        Branch branch = Grid.Branches[row - 1];
        (string from, string to) = (NameOf(branch.From) ?? $"{branch.From}", NameOf(branch.To) ?? $"{branch.To}");
        int room = width - $"{row} ( - )".Length;
        from = Screen.Clip(from, Math.Max(room / 2, room - to.Length));
        return $"{row} ({from} - {Screen.Clip(to, room - from.Length)})";
    }

    /// <summary>A limit under <see cref="LimitWords.Columns"/>.</summary>
    public string[] Cells(LimitRow limit, int branchWidth) =>
    [
        BranchLabel(limit.Branch, branchWidth), limit.Outage is { } row ? BranchLabel(row, branchWidth) : "-",
        Figure.Fixed(limit.LimitMw), Figure.Amount(limit.Severity),
    ];

    private static int WorstFirst(LimitRow first, LimitRow second) =>
        second.Severity != first.Severity ? second.Severity.CompareTo(first.Severity) : first.Branch - second.Branch;

    // Published names are padded into columns.
    private string? NameOf(long bus) =>
        Grid.Buses[Grid.Terminals.IndexOf(bus)].Name?.Split(' ', StringSplitOptions.RemoveEmptyEntries) is [_, ..] words
            ? string.Join(' ', words)
            : null;
}
