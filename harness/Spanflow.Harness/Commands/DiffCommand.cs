using System.CommandLine;
using Spanflow.Harness.Measuring;
using Spanflow.Harness.Peers;
using Spanflow.Harness.Report;

namespace Spanflow.Harness.Commands;

internal static class DiffCommand
{
    private const int RegressionExitCode = 2;

    public static Command Create()
    {
        var before = new Argument<string>("before") { Description = "The folder of the earlier run." };
        var after = new Argument<string>("after") { Description = "The folder of the later run." };
        var tolerance = new Option<double>("--tolerance")
        {
            Description = "The change of time, in percent, below which two rows count as the same.",
            DefaultValueFactory = _ => 15,
        };
        var command = new Command("diff", "Compare two runs. The exit code is 2 if ours is slower or lost an answer.")
        {
            before, after, tolerance,
        };
        command.SetAction(line => Compare(
            new ResultsFolder(line.GetRequiredValue(before)).RequireRun(),
            new ResultsFolder(line.GetRequiredValue(after)).RequireRun(),
            line.GetValue(tolerance) is >= 0 and < double.PositiveInfinity and var percent
                ? percent / 100
                : throw new UsageException($"--tolerance is {line.GetValue(tolerance)}: give a percentage from 0."),
            Console.Out));
        return command;
    }

    public static int Compare(ResultsFolder before, ResultsFolder after, double tolerance, TextWriter output)
    {
        var byPeer = RunDifference.Between(before, after)
            .ToLookup(pair => Peer.All.Any(peer => peer.Name == pair.After.Solver));
        RunDifference[] own = [.. byPeer[false]];
        if (own.Length == 0)
            throw new UsageException($"{before.Path} and {after.Path} time nothing in common: give runs of one form.");

        foreach (RunDifference pair in own.Where(pair => pair.IsWorse(tolerance) || pair.IsBetter(tolerance)))
        {
            var (section, earlier, later) = pair;
            output.WriteLine(
                $"{(pair.IsWorse(tolerance) ? "WORSE " : "better")} {section}, {later.Case}, {later.Mode}, "
                + $"{later.Solver}: {Show.Time(earlier)} to {Show.Time(later)} ms ({Show.Ratio(pair.Ratio)})");
        }

        int worse = own.Count(pair => pair.IsWorse(tolerance));
        output.WriteLine($"{worse} of {own.Length} rows are worse. Later time over earlier: {Mean(own)}.");
        if (byPeer[true].Any())
            output.WriteLine($"The same for the peers, which shows how the machine differed: {Mean(byPeer[true])}.");
        return worse == 0 ? 0 : RegressionExitCode;
    }

    private static string Mean(IEnumerable<RunDifference> pairs) =>
        Show.Ratio(Statistics.GeometricMean(pairs.Select(pair => pair.Ratio)));
}
