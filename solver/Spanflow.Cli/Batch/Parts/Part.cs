using Spanflow.Cli.Output;

namespace Spanflow.Cli.Batch.Parts;

/// <summary>One shard's contiguous share of the table, and the folder that holds its results.</summary>
internal sealed class Part
{
    public const string FolderPattern = "part-*-of-*";
    public const string ManifestName = "part.json";

    /// <summary>Bounds the scenarios that a thread holds, and leaves a cold start in each 256 solves.</summary>
    private const int LongestBlock = 256;

    private static readonly TimeSpan LockPoll = TimeSpan.FromSeconds(0.1);

    private readonly Manifest manifest;
    private readonly int first;
    private readonly int blockLength;
    private readonly uint seed;

    public Part(string studyFolder, Manifest manifest, int shard)
    {
        int Start(int index) => (int)((long)manifest.Scenarios * index / manifest.Shards);
        (this.manifest, Shard, first, Count) = (manifest, shard, Start(shard), Start(shard + 1) - Start(shard));
        Folder = Path.Join(studyFolder, $"part-{shard}-of-{manifest.Shards}");

        // As many blocks as a block is long: enough for all cores, yet few cold starts. The cut depends on the
        // table alone, and so do the results. It is part of the stored format.
        blockLength = Math.Clamp((int)Math.Ceiling(Math.Sqrt(Count)), 1, LongestBlock);

        // Records of another study fail their checksums, even if their files are copied here.
        string study = string.Join('\n', [manifest.Case, manifest.Table, manifest.Options, .. manifest.Outputs]);
        seed = Record.Checksum(uint.MaxValue, Terminal.Utf8.GetBytes(study));
    }

    public int Shard { get; }

    public int Count { get; }

    public string Folder { get; }

    public int BlockCount => (Count + blockLength - 1) / blockLength;

    public IEnumerable<Block> Blocks => Enumerable.Range(0, BlockCount)
        .Select(index => new Block(first + index * blockLength, Math.Min(blockLength, Count - index * blockLength)));

    /// <summary>Whether <see cref="Begin"/> has run to its end.</summary>
    public bool IsBegun
    {
        get
        {
            using BlockFile headers = OpenHeaders(new Record());
            return headers.Outcomes is not [Outcome.Unsolved] && File.Exists(Path.Join(Folder, ManifestName));
        }
    }

    /// <summary>Waits until no other process writes here. The lock ends with its holder, even in a kill.</summary>
    public IDisposable Lock(Action onWait, CancellationToken interrupt)
    {
        Directory.CreateDirectory(Folder);
        string path = Path.Join(Folder, "lock");
        for (bool isFirstTry = true; ; isFirstTry = false)
        {
            try
            {
                return File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
            }
            catch (IOException refusal) when (IsHeld(refusal))
            {
                if (isFirstTry)
                    onWait();
                Task.Delay(LockPoll, interrupt).GetAwaiter().GetResult();
            }
        }
    }

    /// <summary>Stores the manifest and the outputs' header rows, unless they are there.</summary>
    public void Begin(IEnumerable<ResultTable> outputs)
    {
        if (IsBegun)
            return;
        var record = new Record();
        using (BlockFile headers = OpenHeaders(record))
        {
            record.Begin(0, Outcome.Optimal);
            foreach (ResultTable output in outputs)
                output.AddHeader(record);
            headers.Append(record);
        }

        manifest.Write(Path.Join(Folder, ManifestName));
    }

    public BlockFile Open(Block block, Record record) =>
        new(Path.Join(Folder, $"{block.First:D9}.rows"), block, seed, record);

    /// <summary>The header rows, stored as a block of one scenario so that a merge needs no case.</summary>
    public BlockFile OpenHeaders(Record record) =>
        new(Path.Join(Folder, "headers.rows"), new Block(0, 1), seed, record);

    /// <summary>Counts what is stored.</summary>
    public Tally Survey()
    {
        var tally = new Tally();
        var record = new Record();
        foreach (Block block in Blocks)
        {
            using BlockFile file = Open(block, record);
            foreach (Outcome outcome in file.Outcomes)
                tally.Add(outcome);
        }

        return tally;
    }

    /// <summary>A sharing violation on Windows, and EWOULDBLOCK on Linux or on macOS and the BSDs.</summary>
    private static bool IsHeld(IOException refusal) => refusal.HResult is unchecked((int)0x80070020) or 11 or 35;
}
