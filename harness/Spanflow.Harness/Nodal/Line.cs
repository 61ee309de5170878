namespace Spanflow.Harness.Nodal;

/// <summary>A branch that carries power, per unit: <c>Impedance · flow = θ(From) − θ(To) − Shift</c>.</summary>
/// <param name="Branch">Its index in the case's table.</param>
/// <param name="LossFactor">Its loss over the square of its flow; 0 in a lossless model.</param>
/// <param name="MinFlow">The least flow that its rating and angle limits allow.</param>
/// <param name="MaxFlow">The greatest.</param>
/// <param name="EmergencyLimit">The greatest flow either way after an outage.</param>
internal readonly record struct Line(
    int Branch,
    int From,
    int To,
    double Impedance,
    double Shift,
    double LossFactor,
    double MinFlow,
    double MaxFlow,
    double EmergencyLimit)
{
    private const double RadiansPerDegree = Math.PI / 180;

    public bool IsTie => Impedance == 0;

    public bool IsLimited => double.IsFinite(MinFlow) || double.IsFinite(MaxFlow);

    public int OtherEnd(int bus) => bus == From ? To : From;

    /// <summary>The line of a closed branch; null where the branch model leaves it carrying nothing.</summary>
    public static Line? Of(Case grid, int index, DispatchOptions options)
    {
        Branch branch = grid.Branches[index];
        var (r, x) = (branch.ResistancePu, branch.ReactancePu);
        var (impedance, shift, lossFactor) = options.BranchModel switch
        {
            BranchModel.Reactance => (x * (branch.Tap == 0 ? 1 : branch.Tap), branch.ShiftDeg * RadiansPerDegree, r),
            _ when x == 0 => (r == 0 ? 0 : double.PositiveInfinity, 0, 0),
            _ => ((r * r + x * x) / x, 0, r * (r * r + x * x) / (x * x)),
        };
        if (double.IsInfinity(impedance))
            return null;

        double rating = Limit(branch.RatingMw) / grid.BaseMva;
        double emergencyMw = Limit(branch.EmergencyRatingMw == 0 ? branch.RatingMw : branch.EmergencyRatingMw);
        var (least, greatest) = options.EnforceKvl && impedance != 0
            ? FlowsWithinAngleLimits(branch, impedance, shift)
            : (-rating, rating);
        return new Line(
            index,
            grid.Terminals.BranchFrom[index],
            grid.Terminals.BranchTo[index],
            impedance,
            shift,
            options.Losses == LossModel.None ? 0 : lossFactor,
            Math.Max(least, -rating),
            Math.Min(greatest, rating),
            emergencyMw * options.EmergencyScale / grid.BaseMva);
    }

    private static double Limit(double ratingMw) => ratingMw == 0 ? double.PositiveInfinity : ratingMw;

    private static (double Least, double Greatest) FlowsWithinAngleLimits(Branch branch, double impedance, double shift)
    {
        bool absent = branch is { MinAngleDeg: 0, MaxAngleDeg: 0 };
        double minDeg = absent || branch.MinAngleDeg <= -360 ? double.NegativeInfinity : branch.MinAngleDeg;
        double maxDeg = absent || branch.MaxAngleDeg >= 360 ? double.PositiveInfinity : branch.MaxAngleDeg;
        double atMin = (minDeg * RadiansPerDegree - shift) / impedance;
        double atMax = (maxDeg * RadiansPerDegree - shift) / impedance;
        return impedance > 0 ? (atMin, atMax) : (atMax, atMin);
    }
}
