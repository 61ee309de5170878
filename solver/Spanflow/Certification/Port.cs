namespace Spanflow.Certification;

/// <summary>Where a branch meets the <see cref="NetworkEquations"/>, as slots of the vector that they solve.</summary>
internal struct Port
{
    /// <summary>
    /// A unit source in the branch adds <see cref="Weight"/> at one slot and takes it from the other.
    /// </summary>
    public int SourcePlus, SourceMinus;

    public double Weight;

    /// <summary>
    /// After a source in branch <c>l</c>, the difference between these slots is the flow that a test of this branch
    /// drives through <c>l</c>. The test is a unit transfer between its buses, or else a source in the branch itself.
    /// </summary>
    public int ProbePlus, ProbeMinus;

    public bool IsTestedByTransfer;

    /// <summary>The slot of its own current over <c>-Weight</c>, where it is stiff or a tie; else the ground.</summary>
    public int Current;
}
