namespace Spanflow.Security;

/// <summary>The outage that moves a branch's flow furthest one way. The default is none.</summary>
internal readonly record struct WorstOutage(bool Exists, int Branch, double Lodf);
