using Microsoft.Win32.SafeHandles;

namespace Spanflow.Cli.Batch.Parts;

/// <summary>
/// The records of one block. Each is appended as soon as its scenario is solved, and the last one of a scenario
/// counts. Reading stops at the first record that is not whole, and writing goes on from there.
/// </summary>
internal sealed class BlockFile : IDisposable
{
    private readonly string path;
    private readonly uint seed;
    private readonly long[] offsets;
    private readonly FileStream? reader;
    private SafeFileHandle? writer;
    private long end;

    /// <summary>Reads what is stored, using the record as a buffer. A file that does not exist holds nothing.</summary>
    public BlockFile(string path, Block block, uint seed, Record record)
    {
        (this.path, this.seed) = (path, seed);
        Outcomes = new Outcome[block.Count];
        offsets = new long[block.Count];
        if (!File.Exists(path))
            return;
        reader = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 1 << 14);
        for (long size = reader.Length; record.TryRead(reader, size - end, seed); end = reader.Position)
        {
            int index = record.Scenario - block.First;
            if (index < 0 || index >= block.Count)
                break;
            (Outcomes[index], offsets[index]) = (record.Outcome, end);
        }
    }

    /// <summary>How each scenario of the block stood when the file was opened.</summary>
    public Outcome[] Outcomes { get; }

    /// <summary>Writes the block's rows of one output, in the table's order.</summary>
    public void CopyRows(int output, Stream target, Record record)
    {
        for (int index = 0; index < offsets.Length; index++)
        {
            reader?.Position = offsets[index];
            if (reader is null || Outcomes[index] == Outcome.Unsolved
                || !record.TryRead(reader, end - offsets[index], seed))
                throw new IOException($"{path} changed while it was read. Run the command again.");
            target.Write(record.Row(output));
        }
    }

    /// <summary>Hands a record to the operating system, after which no kill can lose it.</summary>
    public void Append(Record record)
    {
        if (writer is null)
        {
            writer = File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite);
            if (RandomAccess.GetLength(writer) > end)
                RandomAccess.SetLength(writer, end);
        }

        ReadOnlySpan<byte> bytes = record.Seal(seed);
        RandomAccess.Write(writer, bytes, end);
        end += bytes.Length;
    }

    public void Dispose()
    {
        reader?.Dispose();
        writer?.Dispose();
    }
}
