namespace Spanflow.Certification;

/// <summary>
/// The slots whose difference is a branch's response to an outage, and the MW that a unit of it stands for.
/// </summary>
internal readonly record struct Probe(int Plus, int Minus, double Gain);
