using System.Runtime.InteropServices;
using Spanflow.Cli.Batch.Parts;
using Spanflow.Cli.Output;

namespace Spanflow.Cli.Batch.Scenarios;

/// <summary>
/// A table that has been checked whole. Its rows wait in a temporary file, so they take no memory and a later edit
/// of the table cannot reach a running batch.
/// </summary>
internal sealed class ScenarioTable : IDisposable
{
    private readonly BinaryReader rows;
    private int next;

    private ScenarioTable(Column[] columns, int count, Stream spool)
    {
        (Columns, Count, rows) = (columns, count, new BinaryReader(spool));
        spool.Position = 0;
        Fingerprint = Fingerprints.Of(columns.Select(column => column.Name), spool);
        spool.Position = 0;
    }

    public Column[] Columns { get; }

    public int Count { get; }

    /// <summary>Depends on the columns, labels and values, not on how they were saved.</summary>
    public string Fingerprint { get; }

    /// <exception cref="Commands.UsageException">The table is refused.</exception>
    public static ScenarioTable Read(Stream input, string name, Case grid, Terminal terminal)
    {
        void Warn(string message) => terminal.Warn($"{name}: {message}");
        var faults = new TableFaults(name);
        using FileStream copy = TemporaryFile();
        var reader = new TableReader(TableText.Open(input, copy, faults, Warn), grid, faults);
        var spool = new BinaryWriter(TemporaryFile());
        try
        {
            int count = 0;
            reader.ReadRows(
                scenario =>
                {
                    spool.Write(scenario.Label);
                    spool.Write(MemoryMarshal.AsBytes(scenario.Values.AsSpan()));
                    count++;
                },
                Warn);
            return count > 0
                ? new ScenarioTable(reader.Columns, count, spool.BaseStream)
                : throw faults.Refusal("there are no scenarios. Add a row for each under the header.");
        }
        catch
        {
            spool.Dispose();
            throw;
        }
    }

    /// <summary>The scenarios of a block. Blocks must be asked for in rising order.</summary>
    public Scenario[] Take(Block block)
    {
        while (next < block.First)
            ReadNext();
        var scenarios = new Scenario[block.Count];
        foreach (ref Scenario scenario in scenarios.AsSpan())
            scenario = ReadNext();
        return scenarios;
    }

    public void Dispose() => rows.Dispose();

    /// <summary>A file that has already lost its name, so that not even a kill leaves it behind.</summary>
    private static FileStream TemporaryFile()
    {
        try
        {
            string path = Path.GetTempFileName();
            var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, bufferSize: 1 << 16);
            File.Delete(path);
            return file;
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException)
        {
            string variable = OperatingSystem.IsWindows() ? "TMP" : "TMPDIR";
            throw new IOException($"{Path.GetTempPath()} cannot be written. Set {variable} to another folder.", cause);
        }
    }

    private Scenario ReadNext()
    {
        var scenario = new Scenario(rows.ReadString(), new double[Columns.Length]);
        rows.BaseStream.ReadExactly(MemoryMarshal.AsBytes(scenario.Values.AsSpan()));
        next++;
        return scenario;
    }
}
