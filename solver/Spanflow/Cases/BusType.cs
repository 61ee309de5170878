namespace Spanflow;

/// <summary>The role of a bus, numbered as in MATPOWER.</summary>
public enum BusType
{
    /// <summary>An ordinary bus.</summary>
    Load = 1,

    /// <summary>A bus that holds its voltage. Dispatch treats it as an ordinary bus.</summary>
    Generator = 2,

    /// <summary>The first such bus of an island has angle 0 and sets the energy part of its prices.</summary>
    Reference = 3,

    /// <summary>Out of service.</summary>
    Isolated = 4,
}
