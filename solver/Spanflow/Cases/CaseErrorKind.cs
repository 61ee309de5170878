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

    /// <summary>Two buses have one number.</summary>
    DuplicateBus,

    /// <summary>A cost is not convex, or is neither quadratic nor piecewise linear.</summary>
    InvalidCost,

    /// <summary>A table, row or column that a dispatch needs is absent.</summary>
    MissingData,

    /// <summary>The file is not MATPOWER text: it has another format, or its compression is damaged.</summary>
    WrongFormat,

    /// <summary>The text has a fault at which MATLAB would stop too.</summary>
    Syntax,

    /// <summary>A statement could change the case, and the reader does not run it.</summary>
    UnsupportedStatement,

    /// <summary>The input is past one of the stated limits of size.</summary>
    TooLarge,
}
