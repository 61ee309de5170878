namespace Spanflow.Harness.Peers;

/// <summary>The term <c>Weight · Of²</c>.</summary>
internal readonly record struct Square(double Weight, Affine Of);
