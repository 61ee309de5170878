using Spanflow.Cli.Commands;
using Spanflow.Cli.Output;

namespace Spanflow.Cli.Batch.Parts;

/// <summary>Counts scenarios by outcome.</summary>
internal sealed class Tally
{
    public static readonly Vocabulary<Outcome> Status = new(["unsolved", .. Words.Status.All, "invalid"]);

    private readonly int[] counts = new int[Status.All.Count];

    public int Total => counts.Sum();

    public int Answered => counts.Where((_, outcome) => IsAnswer((Outcome)outcome)).Sum();

    public int Unanswered => Total - Answered;

    public int Exit => Unanswered == 0 ? ExitCode.Success : ExitCode.LimitOrFailed;

    public int this[Outcome outcome] => counts[(int)outcome];

    /// <summary>Whether another try would give the same. The next run solves the others again.</summary>
    public static bool IsAnswer(Outcome outcome) => outcome is Outcome.Optimal or Outcome.Infeasible or Outcome.Invalid;

    public void Add(Outcome outcome) => counts[(int)outcome]++;

    public void Add(Tally other)
    {
        for (int outcome = 0; outcome < counts.Length; outcome++)
            counts[outcome] += other.counts[outcome];
    }

    /// <summary>As in <c>24 scenarios: 23 optimal, 1 infeasible</c>.</summary>
    public override string ToString()
    {
        IEnumerable<string> found = counts.Index()
            .Where(count => count.Item > 0)
            .Select(count => $"{count.Item} {Status.All[count.Index]}");
        return Total == 0 ? "no scenarios" : $"{Total} scenario{(Total == 1 ? "" : "s")}: {string.Join(", ", found)}";
    }
}
