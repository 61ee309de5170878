namespace Spanflow.Harness.Peers;

/// <summary>When the objective of a feasible dispatch counts as the optimum.</summary>
internal static class Agreement
{
    private const double Relative = 1e-6;
    private const double AbsolutePerHour = 1e-4;

    // Two local optima may differ by this much.
    private const double RelativeIfLocal = 1e-4;

    /// <param name="isLocal">Whether the optimum is proven locally only.</param>
    public static bool Holds(double objective, double optimum, bool hasLosses, bool isLocal = false)
    {
        double tolerance = Math.Max(AbsolutePerHour, (isLocal ? RelativeIfLocal : Relative) * Math.Abs(optimum));
        return hasLosses ? objective - optimum <= tolerance : Math.Abs(objective - optimum) <= tolerance;
    }

    /// <param name="optimum">Null where none is known.</param>
    /// <exception cref="NoAnswerException">The two do not agree.</exception>
    public static void Require(double objective, double? optimum, bool hasLosses, bool isLocal = false)
    {
        if (optimum is { } known && !Holds(objective, known, hasLosses, isLocal))
            throw new NoAnswerException(NoAnswerException.Inaccurate, $"objective {objective:G10}, not {known:G10}");
    }
}
