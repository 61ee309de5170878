using Spanflow.Sparse;

namespace Spanflow.Security;

/// <summary>For each monitored branch, upper bounds on what any one outage adds to its flow, LODF(l,k) f_k, in MW.</summary>
internal sealed class Swings(int count)
{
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
