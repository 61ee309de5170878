namespace Spanflow;

/// <summary>How branches lose power.</summary>
public enum LossModel
{
    /// <summary>In proportion to the square of the flow, half at each end.</summary>
    Quadratic,

    /// <summary>Not at all.</summary>
    None,
}
