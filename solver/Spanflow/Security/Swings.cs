using Spanflow.Sparse;

namespace Spanflow.Security;

/// <summary>
/// For each monitored branch, bounds on what one outage adds to its flow, LODF(l,k) f_k, in MW. They may leave out the
/// outages that are watched.
/// </summary>
internal sealed class Swings(int count)
{
    /// <summary>Keeps the quick tests below the bounds despite rounding, so that threads change nothing.</summary>
    private const double JustUnder = 1 - 1e-9;

    public double[] Rise { get; } = new double[count];

    public double[] Fall { get; } = new double[count];

    /// <summary>A bound on |LODF(l,k)| times the scale of outage k, which holds whatever the flows are.</summary>
    public double[] Reach { get; } = new double[count];

    public void CopyTo(Swings other)
    {
        Rise.CopyTo(other.Rise, 0);
        Fall.CopyTo(other.Fall, 0);
        Reach.CopyTo(other.Reach, 0);
    }

    /// <summary>The drop across a branch up to which an outage raises none of its bounds.</summary>
    public double HarmlessDrop(int at, double admittance) =>
        JustUnder * Arithmetic.Min(Reach[at], Arithmetic.Min(Rise[at], Fall[at])) / Math.Abs(admittance);

    /// <summary>Raises a branch's bounds to cover what some outages add, at their flows and their scales.</summary>
    public void Include(int at, Lanes swing, Lanes reach)
    {
        (double least, double most) = swing.Range();
        Rise[at] = Arithmetic.Max(Rise[at], most);
        Fall[at] = Arithmetic.Max(Fall[at], -least);
        Reach[at] = Arithmetic.Max(Reach[at], Lanes.Max(reach, default(Lanes) - reach).Range().Most);
    }

    public void Include(Swings other)
    {
        for (int at = 0; at < count; at++)
        {
            Rise[at] = Arithmetic.Max(Rise[at], other.Rise[at]);
            Fall[at] = Arithmetic.Max(Fall[at], other.Fall[at]);
            Reach[at] = Arithmetic.Max(Reach[at], other.Reach[at]);
        }
    }
}
