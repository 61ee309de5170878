using Spanflow.Certification;

namespace Spanflow.Harness.Peers;

/// <summary>What a peer found, and the time that it is charged.</summary>
internal sealed record PeerAnswer(DispatchResult Result, TimeSpan Time, int Rounds)
{
    /// <summary>Runs the certificate's primal checks, and returns the largest residual in MW.</summary>
    /// <exception cref="NoAnswerException">It is above the tolerance.</exception>
    public double Check(Case grid, Certifier? certifier = null)
    {
        certifier ??= new Certifier(Result.Options with { Threads = null });
        double residualMw = Residual.Of(certifier.Check(grid, Result));
        return residualMw <= Residual.ToleranceMw
            ? residualMw
            : throw new NoAnswerException(NoAnswerException.Inaccurate, $"a residual of {residualMw:0.0e0} MW");
    }
}
