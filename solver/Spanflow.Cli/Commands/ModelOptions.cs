using System.CommandLine;
using Spanflow.Cli.Output;

namespace Spanflow.Cli.Commands;

/// <summary>The flags that say which problem to solve, and with what resources.</summary>
internal sealed class ModelOptions
{
    /// <summary>The bound on a price, factor or time: far above any real one, and far from overflow.</summary>
    public const double Largest = 1e9;

    /// <summary>The least emergency scale. Zero would read as "no limit" to a MATPOWER user.</summary>
    public const double LeastScale = 1e-6;

    private const int MostThreads = 4096;

    private readonly Option<string> security = Flag.Text(
        "--security", "n|n-1", "n-1 also survives the outage of any one branch. [default: n]");

    private readonly Option<string> losses = Flag.Text(
        "--losses", "quadratic|none", "Whether branches lose power. [default: quadratic]");

    private readonly Option<string> branchModel = Flag.Text(
        "--branch-model", "reactance|series", "Impedance x*tap as in MATPOWER, or (r^2+x^2)/x. [default: reactance]");

    private readonly Option<bool> noKvl = Flag.Switch("--no-kvl", "Drop Kirchhoff's voltage law: a pure network flow.");

    private readonly Option<string> lossWeight = Flag.Text(
        "--loss-weight", "$/MWh", "A charge on losses beyond their fuel. [default: 0]");

    private readonly Option<string> overloadPenalty = Flag.Text(
        "--overload-penalty", "$/MWh", "The price of an overload after an outage. [default: 2000]");

    private readonly Option<string> emergencyScale = Flag.Text(
        "--emergency-scale", "factor", "Scales the limits after an outage. [default: 1]");

    private readonly Option<string> outages = Flag.Text(
        "--outages", "rows", "The branch rows that may fail, as 3,7,10-14. [default: all]");

    private readonly Option<string> skippedOutages = Flag.Text(
        "--skip-outages", "rows", "Branch rows that never fail. [default: none]");

    private readonly Option<string> threads = Flag.Text(
        "--threads", "count", "The most threads to use. [default: all cores]");

    private readonly Option<string> timeLimit = Flag.Text(
        "--time-limit", "seconds", "When a solve gives up with status limit. [default: none]");

    /// <summary>Adds the flags to a command.</summary>
    public ModelOptions(Command command)
    {
        Option[] flags =
        [
            security, losses, branchModel, noKvl, lossWeight, overloadPenalty, emergencyScale, outages, skippedOutages,
            threads, timeLimit,
        ];
        foreach (Option flag in flags)
            command.Add(flag);
    }

    /// <summary>Warns of flags given in vain, since a forgotten <c>--security</c> is easily missed.</summary>
    public void WarnOfIdleFlags(ParseResult parsed, Terminal terminal)
    {
        if (parsed.Choice(security, Words.Security) == SecurityLevel.NMinus1)
            return;
        foreach (Option flag in new[] { overloadPenalty, emergencyScale, outages, skippedOutages })
        {
            if (parsed.IsGiven(flag))
                terminal.Warn($"{flag.Name} does not change the dispatch without --security n-1.");
        }
    }

    /// <exception cref="UsageException">A value is out of range.</exception>
    public DispatchOptions Bind(ParseResult parsed)
    {
        var defaults = new DispatchOptions();
        return new DispatchOptions
        {
            Security = parsed.Choice(security, Words.Security) ?? defaults.Security,
            Losses = parsed.Choice(losses, Words.Losses) ?? defaults.Losses,
            BranchModel = parsed.Choice(branchModel, Words.BranchModel) ?? defaults.BranchModel,
            EnforceKvl = !parsed.IsGiven(noKvl),
            LossWeight = parsed.Number(lossWeight, 0, Largest) ?? defaults.LossWeight,
            OverloadPenalty = parsed.Number(overloadPenalty, 0, Largest) ?? defaults.OverloadPenalty,
            EmergencyScale = parsed.Number(emergencyScale, LeastScale, Largest) ?? defaults.EmergencyScale,
            Outages = parsed.Rows(outages),
            SkippedOutages = parsed.Rows(skippedOutages) ?? [],
            Threads = parsed.Count(threads, MostThreads),
            TimeLimit = parsed.Number(timeLimit, 0, Largest) is { } seconds ? TimeSpan.FromSeconds(seconds) : null,
        };
    }
}
