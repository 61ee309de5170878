namespace Spanflow.Certification;

/// <summary>
/// What a residual measures: its unit, its tolerance and the figure of the certificate that it enters.
/// </summary>
internal enum Measure
{
    Balance,
    Kvl,
    Limit,
    Outage,
    Optimality,

    /// <summary>A power that the result derives from its dispatch.</summary>
    StatedPower,

    /// <summary>A sum of money or a price that the result derives from its dispatch and prices.</summary>
    StatedMoney,

    /// <summary>A rule that holds or does not.</summary>
    Rule,
}
