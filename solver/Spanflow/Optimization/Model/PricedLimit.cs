namespace Spanflow.Optimization;

/// <summary>A limit that binds, with the fall of the objective per MW that it widens.</summary>
internal sealed record PricedLimit(FlowLimit Limit, double Multiplier);
