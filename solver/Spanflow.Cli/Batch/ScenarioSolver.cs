using Spanflow.Cli.Batch.Parts;
using Spanflow.Cli.Batch.Scenarios;

namespace Spanflow.Cli.Batch;

/// <summary>
/// Solves scenarios one after another, each from the last basis. A scenario is relative to the case as read, and only
/// what differs from the one before reaches the dispatcher.
/// </summary>
internal sealed class ScenarioSolver
{
    private readonly Case grid;
    private readonly Column[] columns;
    private readonly OnlineDispatcher dispatcher;
    private readonly int[] loadColumns;
    private readonly int[] branchColumns;
    private readonly (int Unit, int MaxColumn, int StatusColumn)[] units;
    private readonly double[] caseLoadsMw;
    private readonly double[] loadsMw;

    // What the dispatcher holds, kept change by change because it may refuse one halfway through a scenario.
    private readonly double[] heldLoadsMw;
    private readonly Generator[] heldUnits;
    private readonly bool[] heldClosed;

    public ScenarioSolver(Case grid, Column[] columns, DispatchOptions options)
    {
        ILookup<ColumnKind, int> byKind = Enumerable.Range(0, columns.Length).ToLookup(column => columns[column].Kind);
        int[] Of(params ColumnKind[] kinds) => [.. kinds.SelectMany(kind => byKind[kind])];
        int Find(IEnumerable<int> among, ColumnKind kind) =>
            among.FirstOrDefault(column => columns[column].Kind == kind, -1);

        (this.grid, this.columns, dispatcher) = (grid, columns, new OnlineDispatcher(grid, options));
        loadColumns = Of(ColumnKind.LoadScale, ColumnKind.AreaLoad, ColumnKind.BusLoad);
        branchColumns = Of(ColumnKind.BranchStatus);
        units =
        [
            .. Of(ColumnKind.GeneratorMax, ColumnKind.GeneratorStatus)
                .GroupBy(column => columns[column].Element)
                .Select(unit =>
                    (unit.Key, Find(unit, ColumnKind.GeneratorMax), Find(unit, ColumnKind.GeneratorStatus))),
        ];
        caseLoadsMw = [.. grid.Buses.Select(bus => bus.LoadMw)];
        (loadsMw, heldLoadsMw) = ([.. caseLoadsMw], [.. caseLoadsMw]);
        heldUnits = [.. grid.Generators];
        heldClosed = [.. grid.Branches.Select(branch => branch.InService)];
    }

    public Answer Solve(Scenario scenario, CancellationToken interrupt)
    {
        try
        {
            SetLoads(scenario.Values);
            SetUnits(scenario.Values);
            SetBranches(scenario.Values);
            return new Answer(dispatcher.Solve(null, interrupt));
        }
        catch (InvalidCaseException refusal) when (!IsFaultOfTheCase(refusal))
        {
            return new Answer(null, refusal.Errors[0].Message);
        }
    }

    private static double? Cell(double[] values, int column) =>
        column < 0 || double.IsNaN(values[column]) ? null : values[column];

    private static bool? Status(double[] values, int column) => Cell(values, column) is { } status ? status > 0 : null;

    /// <summary>A resonant loop shows only in a solve, and only a change of branches could mend it.</summary>
    private bool IsFaultOfTheCase(InvalidCaseException refusal) =>
        branchColumns is [] && refusal.Errors[0].Kind == CaseErrorKind.ResonantLoop;

    private void SetLoads(double[] values)
    {
        caseLoadsMw.CopyTo(loadsMw, 0);
        foreach (int index in loadColumns)
        {
            Column column = columns[index];
            if (Cell(values, index) is not { } value)
                continue;
            if (column.Kind == ColumnKind.LoadScale)
            {
                foreach (ref double loadMw in loadsMw.AsSpan())
                    loadMw *= value;
            }
            else if (column.Kind == ColumnKind.BusLoad)
            {
                loadsMw[column.Element] = value;
            }
            else if (column.AreaLoadMw != 0)
            {
                // load_scale does not change the buses' shares, and the case's still exist where it is 0.
                foreach (int bus in column.Buses)
                    loadsMw[bus] = caseLoadsMw[bus] * (value / column.AreaLoadMw);
            }
        }

        if (loadsMw.AsSpan().SequenceEqual(heldLoadsMw))
            return;
        dispatcher.SetLoads(loadsMw);
        loadsMw.CopyTo(heldLoadsMw, 0);
    }

    private void SetUnits(double[] values)
    {
        foreach ((int unit, int maxColumn, int statusColumn) in units)
        {
            ref Generator held = ref heldUnits[unit];
            bool isOn = Status(values, statusColumn) ?? grid.Generators[unit].InService;
            double maxMw = Cell(values, maxColumn) ?? grid.Generators[unit].MaxMw;

            // The limits of a unit that is off do not matter, and those of one that comes on must be right first.
            if (isOn && maxMw != held.MaxMw)
            {
                dispatcher.SetGeneratorLimits(unit + 1, held.MinMw, maxMw);
                held = held with { MaxMw = maxMw };
            }

            if (isOn != held.InService)
            {
                dispatcher.SetGeneratorStatus(unit + 1, isOn);
                held = held with { InService = isOn };
            }
        }
    }

    private void SetBranches(double[] values)
    {
        foreach (int column in branchColumns)
        {
            int branch = columns[column].Element;
            bool isClosed = Status(values, column) ?? grid.Branches[branch].InService;
            if (isClosed == heldClosed[branch])
                continue;
            dispatcher.SetBranchStatus(branch + 1, isClosed);
            heldClosed[branch] = isClosed;
        }
    }
}
