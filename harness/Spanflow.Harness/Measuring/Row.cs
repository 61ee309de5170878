using System.Collections.Immutable;

namespace Spanflow.Harness.Measuring;

/// <summary>One measurement: a line of a section's CSV file. The report is derived from rows alone.</summary>
/// <param name="Mode">A <see cref="Harness.Mode"/>'s name, or whatever else tells the rows of one case apart.</param>
internal sealed record Row(string Case, string Mode, string Solver)
{
    public const string Ok = "ok";

    /// <summary>The job that measured it, which the runner fills in.</summary>
    public string Job { get; init; } = "";

    /// <summary><see cref="Ok"/>, or the status of a <see cref="NoAnswerException"/>.</summary>
    public string Status { get; init; } = Ok;

    public string Detail { get; init; } = "";

    /// <summary>The numeric columns, named with their units.</summary>
    public ImmutableSortedDictionary<string, double> Figures { get; init; } =
        ImmutableSortedDictionary.Create<string, double>(StringComparer.Ordinal);

    public bool IsOk => Status == Ok;

    public bool IsOurs => Solver.StartsWith(Ours.Name, StringComparison.Ordinal);

    /// <summary>The median time; null unless the answer counts, so that a failure never enters a ratio.</summary>
    public double? Ms => IsOk ? this["median_ms"] : null;

    public double? this[string figure] => Figures.TryGetValue(figure, out double value) ? value : null;

    public Row With(string figure, double? value) =>
        value is { } known && double.IsFinite(known) ? this with { Figures = Figures.SetItem(figure, known) } : this;

    public Row With(Spread spread) => With("median_ms", spread.MedianMs)
        .With("q1_ms", spread.LowerQuartileMs)
        .With("q3_ms", spread.UpperQuartileMs)
        .With("runs", spread.Runs);

    /// <summary>Fills the row in or, if a solver gives no answer that counts, records why.</summary>
    public Row Try(Func<Row, Row> measure)
    {
        try
        {
            return measure(this);
        }
        catch (NoAnswerException failure)
        {
            return this with { Status = failure.Status, Detail = failure.Message };
        }
        catch (SystemException fault) when (fault is not (IOException or UnauthorizedAccessException))
        {
            // A solver that crashes on one case must not cost the rest of the run.
            return this with { Status = NoAnswerException.Failed, Detail = $"{fault.GetType().Name}: {fault.Message}" };
        }
    }
}
