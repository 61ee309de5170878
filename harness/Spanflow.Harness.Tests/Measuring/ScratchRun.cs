using Spanflow.Harness.Measuring;

namespace Spanflow.Harness.Tests.Measuring;

/// <summary>A results folder that is deleted after the test.</summary>
internal sealed class ScratchRun : IDisposable
{
    public static readonly Setting Full =
        new("full", "0123456789", "a-b", "a CPU", "a system", "a runtime", "versions");

    public ResultsFolder Folder { get; } = new(Directory.CreateTempSubdirectory("spanflow-").FullName);

    public static Row Timed(string input, string mode, string solver, params double[] timesMs) =>
        new Row(input, mode, solver).With("buses", 100 * input.Length).With(Spread.Of(timesMs));

    public ScratchRun With(string section, IEnumerable<Row> rows, Setting? setting = null)
    {
        Folder.WriteRows(section, [.. rows]);
        Folder.WriteRun(new SectionRun(section, setting ?? Full, "a command", "2000-01-01", []) { IsFinished = true });
        return this;
    }

    public string PathOf(string name) => Path.Combine(Folder.Path, name);

    public void Dispose() => Directory.Delete(Folder.Path, recursive: true);
}
