namespace Spanflow.Harness.Peers;

/// <summary><c>Lower ≤ Σ Terms + Σ Squares ≤ Upper</c>, with each column at most once among the terms.</summary>
internal sealed record Constraint(double Lower, double Upper, Term[] Terms, Square[] Squares);
