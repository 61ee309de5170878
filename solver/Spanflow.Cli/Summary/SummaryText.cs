using Spanflow.Cli.Output;

namespace Spanflow.Cli.Summary;

/// <summary>The summary of a solve, which fits a screen of 80 by 24.</summary>
internal static class SummaryText
{
    private const int LimitsShown = 4;
    private const int CausesShown = 12;
    private const int BranchWidth = 27;

    public static void Write(Terminal terminal, Digest digest, RunTimes timing)
    {
        var screen = new Screen(terminal.UsesColor);
        (string verdict, Tone tone) = Wording.Verdict(digest);
        screen.Fact("Status", verdict, tone);
        if (digest.HasDispatch)
            AddFigures(screen, digest);
        AddRun(screen, digest, timing);

        // One table may take the room that the other leaves.
        int overloads = Math.Max(LimitsShown, 2 * LimitsShown - digest.Binding.Count);
        int binding = Math.Max(LimitsShown, 2 * LimitsShown - digest.Overloads.Count);
        AddLimits(screen, digest, digest.Overloads, overloads, LimitWords.Overloads);
        AddLimits(screen, digest, digest.Binding, binding, LimitWords.Binding);
        if (digest.Result.Infeasibilities.Count > 0)
            AddCauses(screen, digest);
        terminal.Print(screen.ToString());
    }

    private static void AddFigures(Screen screen, Digest digest)
    {
        DispatchResult result = digest.Result;
        (string cost, string objective) = (Figure.Fixed(result.GenerationCost), Figure.Fixed(result.Objective));
        screen.Fact("Cost", $"{cost} $/h{(cost == objective ? "" : $"; objective {objective} $/h with penalties")}");
        screen.Fact("Losses", result.Options.Losses == LossModel.None
            ? $"not modelled; {Figure.Fixed(digest.GenerationMw())} MW generated"
            : $"{Figure.Fixed(result.LossMw)} MW of {Figure.Fixed(digest.GenerationMw())} MW generated");
        AddPrices(screen, digest);
        if (digest.Binding.Count + digest.Overloads.Count == 0)
            screen.Fact("Limits", "no branch limit binds");
        if (result.IslandingOutages.Count > 0)
            screen.Fact("Not covered", Wording.Islanding(result.IslandingOutages, shown: 3));
    }

    private static void AddPrices(Screen screen, Digest digest)
    {
        if (digest.PriceRange() is not var (low, lowBus, high, highBus))
            return;
        string from = $"{Figure.Fixed(low)} $/MWh at {digest.BusLabel(lowBus, 24)}";
        string to = $"to {Figure.Fixed(high)} at {digest.BusLabel(highBus, 24)}";

        // Padding the first half makes a line that is too long wrap between the halves.
        screen.Fact("Prices", Figure.Fixed(low) == Figure.Fixed(high) ? $"{Figure.Fixed(low)} $/MWh at every bus"
            : from.Length + to.Length < Screen.Room ? $"{from} {to}"
            : $"{from,-Screen.Room} {to}");
    }

    private static void AddRun(Screen screen, Digest digest, RunTimes timing)
    {
        if (digest.Result.Certificate is { } certificate)
            screen.Fact("Certificate", Wording.Certificate(certificate, digest.Result.IsLocalOptimum));
        screen.Fact("Case", $"{Screen.Clip(digest.CaseName, 48)}, {Wording.Buses(digest.Grid.Buses.Length)}");
        string median = timing.Solves > 1 ? $" (median of {Figure.Whole(timing.Solves)})" : "";
        (string solve, string read) = (Figure.Duration(timing.Solve), Figure.Duration(timing.Read));
        screen.Fact("Time", $"{solve} to solve{median}, {read} to read");
    }

    private static void AddLimits(Screen screen, Digest digest, List<LimitRow> limits, int shown, LimitWords words)
    {
        void Row(string[] cells) =>
            screen.Line($"  {cells[0],-BranchWidth} {cells[1],-BranchWidth} {cells[2],10} {cells[3],11}");

        if (limits.Count == 0)
            return;
        screen.Heading(Wording.Title(words.Title, limits.Count, shown, words.Order));
        Row(words.Columns);
        foreach (LimitRow limit in limits.Take(shown))
            Row(digest.Cells(limit, BranchWidth));
    }

    private static void AddCauses(Screen screen, Digest digest)
    {
        int count = digest.Result.Infeasibilities.Count;
        screen.Heading(Wording.Title("What would have to give", count, CausesShown, "largest"));
        foreach (string cause in Wording.Causes(digest).Take(CausesShown))
            screen.Line("  " + cause);
    }
}
