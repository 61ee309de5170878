namespace Spanflow.Harness.Peers;

/// <summary>A variable with its bounds, and its cost <c>Linear · x + Quadratic · x²</c>.</summary>
internal readonly record struct Column(double Lower, double Upper, double Linear = 0, double Quadratic = 0);
