using Spanflow.Harness.Peers;
using Spanflow.Harness.Synthetic;

namespace Spanflow.Harness.Measuring;

/// <summary>
/// Times peers. A time counts if the answer passes the residual check and agrees with a certified one.
/// </summary>
internal sealed class Rivals(Plan plan)
{
    private readonly HashSet<Peer> primed = [];

    /// <summary>The row of the peer's fastest variant whose answer counts, or of the last that it tried.</summary>
    /// <param name="certified">Spanflow's row for the same case and mode.</param>
    public Row Measure(Peer peer, BenchCase input, Mode mode, Row certified)
    {
        List<Row> tried = [];
        foreach (Variant variant in peer.Variants)
        {
            if (variant.IsFallback && tried.Exists(row => row.Status is Row.Ok or NoAnswerException.TimeOut))
                continue;

            // A variant that is slower than an earlier one need not finish.
            TimeSpan limit = tried.Min(row => row.Ms) is { } bestMs && bestMs > 1000
                ? TimeSpan.FromMilliseconds(bestMs)
                : peer.ShareOfLimit * plan.SolveLimit;
            tried.Add(input.NewRow(mode, peer.Name).Try(row =>
            {
                Prime(peer, mode);
                PeerAnswer answer = null!;
                Spread spread = plan.Sampler.Time(() => (answer = variant.Solve(input.Grid, mode.Options, limit)).Time);
                return Checked(row with { Detail = variant.Description }, answer).With(spread);
            }));
        }

        return tried.Where(row => row.IsOk).MinBy(row => row.Ms) ?? tried[^1];

        Row Checked(Row row, PeerAnswer answer)
        {
            double objective = answer.Result.Objective!.Value;
            Agreement.Require(objective, certified["objective"], mode.HasLosses, certified["is_local"] == 1);
            return row.With("residual_mw", answer.Check(input.Grid))
                .With("objective", objective)
                .With("rounds", answer.Rounds);
        }
    }

    // Lazy HiGHS and Ipopt's callbacks are partly C#, and get the same warm-up as Spanflow.
    private void Prime(Peer peer, Mode mode)
    {
        if ((peer != Peer.Lazy && peer != Peer.Ipopt) || !primed.Add(peer))
            return;
        Case small = new SyntheticCase(SyntheticFamily.Tiled, 60) { LinearCosts = true }.Generate();
        plan.Sampler.Prime(() => peer.Variants[0].Solve(small, mode.Options, plan.SolveLimit));
    }
}
