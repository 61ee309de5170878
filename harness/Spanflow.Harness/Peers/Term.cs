namespace Spanflow.Harness.Peers;

internal readonly record struct Term(int Column, double Weight);
