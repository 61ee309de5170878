namespace Spanflow.Cli.Summary;

/// <summary>What <c>--profile</c> prints: the count, time and allocations of each phase of one solve.</summary>
internal static class ProfileTable
{
    public static void Write(TextWriter writer, DispatchResult result)
    {
        var screen = new Screen(usesColor: false);
        void Row(string phase, string count, string time, string share, string memory) =>
            screen.Line($"  {phase,-24}{count,12}{time,14}{share,10}{memory,16}");

        string steps = Figure.Count(result.Steps, "step", "steps");
        screen.Heading($"Profile: {steps} in {Figure.Duration(result.SolveTime)}");
        Row("phase", "count", "time ms", "share %", "allocated kB");
        double totalMs = result.Phases.Sum(phase => phase.Time?.TotalMilliseconds ?? 0);
        foreach (PhaseStatistics phase in result.Phases)
        {
            double? timeMs = phase.Time?.TotalMilliseconds;
            Row(
                phase.Name,
                Figure.Whole(phase.Count),
                Figure.Fixed(timeMs),
                Figure.Fixed(totalMs > 0 ? 100 * timeMs / totalMs : null),
                Figure.Fixed(phase.AllocatedBytes / 1000.0));
        }

        writer.Write(screen.ToString());
    }
}
