using Spanflow.Network;

namespace Spanflow.Optimization;

/// <summary>
/// Keeps each lossy DC link to one direction. Where power is worth less than nothing, its two directions would
/// otherwise run at once and burn it; the link is then held to one, and turned round if it idles there.
/// </summary>
internal sealed class LinkDirections(Offers offers, Variables variables)
{
    /// <summary>Prices move as links turn, so turning could go on for ever.</summary>
    private const int MostTurns = 4;

    private readonly Dictionary<int, Hold> holds = [];

    public bool AnyHeld => holds.Count > 0;

    /// <summary>
    /// A link that idles both ways has one way blocked, and only the prices found while it is held to the other way
    /// prove the optimum. This makes it come to rest the other way round.
    /// </summary>
    public bool TurnsOnceMore { get; set; }

    /// <summary>Holds or turns the links that need it; true if there were any.</summary>
    public bool Settle(ReadOnlySpan<double> reducedGradient, double tolerance)
    {
        bool changed = false;
        for (int link = offers.UnitCount; link < offers.Count; link++)
        {
            (int first, int end) = offers.VariablesOf(link);
            double forwards = 0, backwards = 0, gain = 0;
            for (int j = first; j < end; j++)
            {
                forwards += Direction(j) > 0 ? variables.Value[j] : 0;
                backwards -= Direction(j) < 0 ? variables.Value[j] : 0;
                gain = Math.Max(gain, -Direction(j) * reducedGradient[j]);
            }

            if (!holds.TryGetValue(link, out Hold? hold))
            {
                if (Math.Min(forwards, backwards) > Tolerances.ResidualMw)
                    changed |= Turn(holds[link] = NewHold(first, end, forwards < backwards ? 1 : -1));
            }
            else if (forwards + backwards <= Tolerances.NegligibleMw && gain > tolerance)
            {
                changed |= Turn(hold);
            }
        }

        return changed;
    }

    /// <summary>Turns one held link round, as its direction may be what leaves no feasible dispatch.</summary>
    public bool TurnAnother() => holds.Values.FirstOrDefault(hold => hold.Turns == 1) is { } untried && Turn(untried);

    private int Direction(int j) => Math.Sign(1 - variables.Yield[j]);

    private Hold NewHold(int first, int end, int direction) =>
        new(first, variables.Lower.Span[first..end].ToArray(), variables.Upper.Span[first..end].ToArray(), direction);

    private bool Turn(Hold hold)
    {
        if (hold.Turns++ > MostTurns + (TurnsOnceMore ? 1 : 0))
            return false;
        hold.Direction = -hold.Direction;
        for (int at = 0, j = hold.First; at < hold.Lower.Length; at++, j++)
        {
            bool isOpen = Direction(j) == hold.Direction;
            variables.Lower[j] = isOpen ? hold.Lower[at] : 0;
            variables.Upper[j] = isOpen ? hold.Upper[at] : 0;
        }

        return true;
    }

    private sealed record Hold(int First, double[] Lower, double[] Upper, int Direction)
    {
        public int Direction { get; set; } = Direction;

        public int Turns { get; set; }
    }
}
