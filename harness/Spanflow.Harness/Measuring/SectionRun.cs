namespace Spanflow.Harness.Measuring;

/// <summary>The record of how one section's rows came about: a line of <c>sections.csv</c>.</summary>
/// <param name="LeftOut">What it could not measure, each with the way to add it.</param>
internal sealed record SectionRun(string Section, Setting Setting, string Command, string Date, string[] LeftOut)
{
    public double Seconds { get; init; }

    public bool IsFinished { get; init; }
}
