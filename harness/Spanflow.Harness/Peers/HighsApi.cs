using System.Runtime.InteropServices;

namespace Spanflow.Harness.Peers;

/// <summary>The part of HiGHS's C API that the harness calls, for builds with 32-bit indices.</summary>
internal static partial class HighsApi
{
    public const int Error = -1;
    public const int ModelOptimal = 7;
    public const int ModelInfeasible = 8;
    public const int ModelTimeLimit = 13;
    public const int TriangularHessian = 1;

    private const string Library = NativeLibraries.Highs;

    public static string? Version => NativeLibraries.Has(Library) ? Marshal.PtrToStringUTF8(VersionText()) : null;

    [LibraryImport(Library, EntryPoint = "Highs_create")]
    public static partial nint Create();

    [LibraryImport(Library, EntryPoint = "Highs_destroy")]
    public static partial void Destroy(nint highs);

    [LibraryImport(Library, EntryPoint = "Highs_setStringOptionValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SetOption(nint highs, string name, string value);

    [LibraryImport(Library, EntryPoint = "Highs_addCols")]
    public static partial int AddColumns(
        nint highs, int count, double[] costs, double[] lower, double[] upper,
        int entries, int[]? starts, int[]? rows, double[]? weights);

    [LibraryImport(Library, EntryPoint = "Highs_addRows")]
    public static partial int AddRows(
        nint highs, int count, double[] lower, double[] upper,
        int entries, int[] starts, int[] columns, double[] weights);

    [LibraryImport(Library, EntryPoint = "Highs_passHessian")]
    public static partial int PassHessian(
        nint highs, int size, int entries, int format, int[] starts, int[] rows, double[] weights);

    [LibraryImport(Library, EntryPoint = "Highs_changeRowsBoundsBySet")]
    public static partial int ChangeRowBounds(nint highs, int count, int[] rows, double[] lower, double[] upper);

    [LibraryImport(Library, EntryPoint = "Highs_run")]
    public static partial int Run(nint highs);

    [LibraryImport(Library, EntryPoint = "Highs_getModelStatus")]
    public static partial int ModelStatus(nint highs);

    [LibraryImport(Library, EntryPoint = "Highs_getSolution")]
    public static partial int GetSolution(nint highs, [Out] double[] values, nint duals, nint rowValues, nint rowDuals);

    [LibraryImport(Library, EntryPoint = "Highs_version")]
    private static partial nint VersionText();
}
