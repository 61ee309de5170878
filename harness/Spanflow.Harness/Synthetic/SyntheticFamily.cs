namespace Spanflow.Harness.Synthetic;

internal enum SyntheticFamily
{
    /// <summary>A meshed backbone over a regional grid with spurs and parallel circuits.</summary>
    Geographic,

    /// <summary>Copies of the IEEE 30-bus system joined by tie lines.</summary>
    Tiled,
}
