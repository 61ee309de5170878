namespace Spanflow.Tests.Support;

/// <summary>Finds the checkout's own files, and the published cases that are kept outside it.</summary>
internal static class TestData
{
    /// <summary>
    /// The variable that names the folder holding <c>pglib/</c>, <c>matpower/</c> and <c>year.csv</c>.
    /// </summary>
    public const string Setting = "SPANFLOW_CASES";

    private static readonly string Root = FindRoot();

    public static string InRepository(params string[] parts) => Path.Combine([Root, .. parts]);

    /// <summary>
    /// The path of a published file. Skips the test where it is absent, or fails it if one is required.
    /// </summary>
    public static string Published(params string[] parts)
    {
        string? folder = Environment.GetEnvironmentVariable(Setting);
        string path = Path.Combine([folder ?? "", .. parts]);
        if (!string.IsNullOrEmpty(folder) && Path.Exists(path))
            return path;
        Unavailable($"Set {Setting} to a folder that holds {string.Join('/', parts)}.");
        return path;
    }

    /// <summary>Skips a test for want of data or a program, unless <c>SPANFLOW_NO_SKIPS</c> forbids that.</summary>
    public static void Unavailable(string reason)
    {
        if (Environment.GetEnvironmentVariable("SPANFLOW_NO_SKIPS") is { Length: > 0 })
            Assert.Fail(reason);
        Assert.Ignore(reason);
    }

    private static string FindRoot()
    {
        for (var folder = new DirectoryInfo(AppContext.BaseDirectory); folder is not null; folder = folder.Parent)
        {
            if (File.Exists(Path.Combine(folder.FullName, "Solver.sln")))
                return folder.FullName;
        }

        throw new DirectoryNotFoundException("The tests must run inside the checkout that holds Solver.sln.");
    }
}
