namespace Spanflow.Harness.Measuring;

/// <summary>Reads the solver's profile from a row that <see cref="Ours.Profile"/> made.</summary>
internal static class Phase
{
    public const string Screening = "screening";

    /// <summary>The phases of a step.</summary>
    public static readonly string[] OfStep =
        ["pricing", "tree_sweeps", "loop_solves", "reduced_hessian", "step_length", "basis_update"];

    public static readonly string[] All = ["network", "factor", "start", .. OfStep, Screening, "result"];

    public static double? Ms(Row row, string phase) => row[$"{phase}_ms"];

    public static double? Count(Row row, string phase) => row[$"{phase}_count"];

    public static double? Bytes(Row row, string phase) => row[$"{phase}_bytes"];

    public static double? MsPerCall(Row row, string phase) =>
        Count(row, phase) > 0 ? Ms(row, phase) / Count(row, phase) : null;

    public static double? MsPerStep(Row row) =>
        row["steps"] > 0 ? OfStep.Sum(phase => Ms(row, phase)) / row["steps"] : null;
}
