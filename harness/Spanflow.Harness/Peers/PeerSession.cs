namespace Spanflow.Harness.Peers;

/// <summary>An optimiser and a full model of the network, which keeps the outage rows that it has been given.</summary>
internal sealed class PeerSession(NetworkModel model, IOptimiser optimiser)
{
    // Several times what any published case needs.
    private const int MaxRounds = 40;

    private readonly OutageRows? outageRows =
        model.Network.Options.Security == SecurityLevel.NMinus1 ? new OutageRows(model) : null;

    /// <summary>Solves round by round until no outage row is missing. Only the optimiser's time is charged.</summary>
    public PeerAnswer Solve()
    {
        TimeSpan before = optimiser.Elapsed;
        for (int rounds = 1; rounds <= MaxRounds; rounds++)
        {
            double[] values = optimiser.Solve();
            DispatchResult? result =
                outageRows is null ? model.Dispatch(values).ToResult() : outageRows.Enforce(values);
            if (result is not null)
                return new PeerAnswer(result, optimiser.Elapsed - before, rounds);
        }

        throw new NoAnswerException(
            NoAnswerException.TimeOut, $"outage rows were still missing after {MaxRounds} rounds");
    }
}
