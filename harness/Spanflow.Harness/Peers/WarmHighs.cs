using Spanflow.Harness.Nodal;

namespace Spanflow.Harness.Peers;

/// <summary>HiGHS's dual simplex through a run of load levels, keeping its basis and the outage rows it has.</summary>
internal sealed class WarmHighs : IDisposable
{
    private readonly NetworkModel model;
    private readonly HighsOptimiser highs;
    private readonly PeerSession session;

    /// <param name="limit">For all of its solves together.</param>
    public WarmHighs(NodalNetwork network, TimeSpan limit)
    {
        model = new NetworkModel(network, Formulation.Loops);
        highs = new HighsOptimiser(model.Problem, Peer.Dantzig, limit);
        session = new PeerSession(model, highs);
    }

    /// <summary>Solves with every load of the case multiplied by a factor.</summary>
    public PeerAnswer Solve(double loadScale)
    {
        var (rows, sides) = model.BalancesAt(loadScale);
        highs.SetSides(rows, sides);
        return session.Solve();
    }

    public void Dispose() => highs.Dispose();
}
