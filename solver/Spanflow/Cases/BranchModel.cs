namespace Spanflow;

/// <summary>How a branch's data become its impedance and loss factor.</summary>
public enum BranchModel
{
    /// <summary>Impedance <c>x·tap</c> with the phase shift, and loss factor <c>r</c>, as in MATPOWER.</summary>
    Reactance,

    /// <summary>Impedance <c>(r² + x²)/x</c> and loss factor <c>r(r² + x²)/x²</c>, as in Zhu, Irving and Xu.</summary>
    Series,
}
