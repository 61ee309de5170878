namespace Spanflow.Security;

/// <summary>What the outage of one branch does to another.</summary>
/// <param name="Outage">The branch that is lost, or <see cref="None"/>.</param>
/// <param name="Lodf">The share of its flow that moves to the other.</param>
/// <param name="SwingMw">How far that moves the other's flow, in the direction of interest.</param>
internal readonly record struct OutageEffect(int Outage, double Lodf, double SwingMw)
{
    public const int None = -1;
}
