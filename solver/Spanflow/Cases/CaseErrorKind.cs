namespace Spanflow;

/// <summary>The sorts of fault for which a case is refused.</summary>
public enum CaseErrorKind
{
    /// <summary>A value is not a number, or lies outside its range.</summary>
    InvalidValue,

    /// <summary>An element, a change or an option names a bus or row that the case does not have.</summary>
    UnknownElement,

    /// <summary>The impedances around a loop sum to zero, so its flow is undefined.</summary>
    ResonantLoop,

    /// <summary>The cost falls without end, through units or links that have no limit.</summary>
    Unbounded,
}
