using static System.FormattableString;

namespace Spanflow.Solving;

/// <summary>Refuses options that define no problem.</summary>
internal static class OptionCheck
{
    /// <summary>Past this, a charge leaves no digits for the offers.</summary>
    private const double LargestFigure = 1e9;

    /// <summary>The options, with their lists copied so that the caller cannot change them later.</summary>
    public static DispatchOptions Checked(DispatchOptions options, Case grid)
    {
        Require(options.Security is SecurityLevel.N or SecurityLevel.NMinus1, nameof(options.Security), options.Security, "one of its names");
        Require(options.Losses is LossModel.None or LossModel.Quadratic, nameof(options.Losses), options.Losses, "one of its names");
        Require(options.BranchModel is BranchModel.Reactance or BranchModel.Series, nameof(options.BranchModel), options.BranchModel, "one of its names");
        Require(options.LossWeight is >= 0 and <= LargestFigure, nameof(options.LossWeight), options.LossWeight, "0 to 1e9");
        Require(options.OverloadPenalty is >= 0 and <= LargestFigure, nameof(options.OverloadPenalty), options.OverloadPenalty, "0 to 1e9");
        Require(options.EmergencyScale is > 0 and <= LargestFigure, nameof(options.EmergencyScale), options.EmergencyScale, "more than 0, up to 1e9");
        Require(options.Threads is null or > 0, nameof(options.Threads), options.Threads ?? 0, "1 or more, or null");
        Require(!(options.TimeLimit < TimeSpan.Zero), nameof(options.TimeLimit), options.TimeLimit ?? default, "0 or more, or null");
        ArgumentNullException.ThrowIfNull(options.SkippedOutages);
        if (options.Outages is null && options.SkippedOutages.Count == 0 && options.SkippedOutages is int[])
            return options;
        return options with { Outages = options.Outages is { } rows ? Rows(rows, grid) : null, SkippedOutages = Rows(options.SkippedOutages, grid) };
    }

    private static void Require<T>(bool holds, string name, T value, string remedy)
    {
        if (!holds)
            throw new ArgumentException(Invariant($"The option {name} is {value}; give {remedy}."));
    }

    private static int[] Rows(IReadOnlyList<int> given, Case grid)
    {
        int[] rows = [.. given];
        foreach (int row in rows)
        {
            if (row >= 1 && row <= grid.Branches.Length)
                continue;
            string message = Invariant($"the outages name branch {row}, which does not exist; give rows from 1 to {grid.Branches.Length}.");
            throw new InvalidCaseException(grid.Locate(new(CaseErrorKind.UnknownElement, message) { Value = row }));
        }

        return rows;
    }
}
