using Spanflow.Sparse;

namespace Spanflow.Network;

/// <summary>The flows that each branch may carry, in MW; infinite where it has no limit.</summary>
internal sealed class BranchLimits
{
    /// <summary>An angle limit of this size or more means none, as in MATPOWER.</summary>
    private const double OpenAngleDeg = 360;

    /// <summary>No limits at all.</summary>
    public BranchLimits(PowerNetwork network)
    {
        Lower = Arrays.Filled(network.BranchCount, double.NegativeInfinity);
        Upper = Arrays.Filled(network.BranchCount, double.PositiveInfinity);
        Emergency = Arrays.Filled(network.BranchCount, double.PositiveInfinity);
    }

    public BranchLimits(PowerNetwork network, Case grid, DispatchOptions options)
        : this(network)
    {
        ReadOnlySpan<Branch> branches = grid.Branches.AsSpan();
        for (int index = 0; index < branches.Length; index++)
        {
            if (!network.Closed[index])
                continue;
            ref readonly Branch branch = ref branches[index];
            if (branch.RatingMw > 0)
                (Lower[index], Upper[index]) = (-branch.RatingMw, branch.RatingMw);
            double emergency = branch.EmergencyRatingMw > 0 ? branch.EmergencyRatingMw : branch.RatingMw;
            if (emergency is > 0 and < double.PositiveInfinity)
                Emergency[index] = emergency * options.EmergencyScale;
            if (options.EnforceKvl && !network.IsTie(index) && (branch.MinAngleDeg != 0 || branch.MaxAngleDeg != 0))
                NarrowToAngles(index, branch, network);
        }
    }

    /// <summary>The tighter of the rating and the angle limit.</summary>
    public double[] Lower { get; }

    /// <inheritdoc cref="Lower"/>
    public double[] Upper { get; }

    /// <summary>The limit either way after an outage.</summary>
    public double[] Emergency { get; }

    private void NarrowToAngles(int index, in Branch branch, PowerNetwork network)
    {
        double least = double.NegativeInfinity, most = double.PositiveInfinity;
        if (branch.MinAngleDeg > -OpenAngleDeg)
            least = double.DegreesToRadians(branch.MinAngleDeg);
        if (branch.MaxAngleDeg < OpenAngleDeg)
            most = double.DegreesToRadians(branch.MaxAngleDeg);
        (double shift, double admittance) = (network.Shift[index], 1 / network.Impedance[index]);
        (least, most) = ((least - shift) * admittance, (most - shift) * admittance);
        Lower[index] = Math.Max(Lower[index], admittance > 0 ? least : most);
        Upper[index] = Math.Min(Upper[index], admittance > 0 ? most : least);
    }
}
