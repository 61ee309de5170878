using Spanflow.Harness.Measuring;

namespace Spanflow.Harness.Report;

/// <summary>A line of the table of goals. It is not measured until it is judged.</summary>
internal sealed record Goal(string Measure, string Target)
{
    public string Measured { get; init; } = "";

    public bool? IsMet { get; init; }

    public string Verdict => IsMet switch
    {
        true => "met",
        false => "**missed**",
        null => "not measured",
    };

    public Goal Judged(bool isMet, string measured) => this with { IsMet = isMet, Measured = measured };

    /// <summary>
    /// Judges by a rule, if there are rows and Spanflow answered in all of its own; if it did not, it missed.
    /// </summary>
    public Goal Judged(IEnumerable<Row> rows, Func<Row[], (bool? IsMet, string Measured)> rule)
    {
        Row[] all = [.. rows];
        if (Array.Find(all, row => row is { IsOurs: true, IsOk: false }) is { } fault)
            return Judged(false, $"{fault.Case}, {fault.Mode}: {fault.Status}");
        return all.Length > 0 && rule(all) is ({ } isMet, var measured) ? Judged(isMet, measured) : this;
    }
}
