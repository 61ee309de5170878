using System.IO.Compression;

namespace Spanflow.Matpower;

/// <summary>Takes a file into memory and unpacks it, stopping as soon as it is past the limit.</summary>
internal static class CaseBytes
{
    private const int ChunkBytes = 1 << 16;

    /// <summary>What is packed after a gzip file; it comes out only if everything before it was whole.</summary>
    private static ReadOnlySpan<byte> Sentinel => "\0end of the packed case\0"u8;

    public static byte[] Read(Stream stream)
    {
        byte[] bytes = ReadAll(stream, ReadLimits.Bytes);
        return bytes is [0x1F, 0x8B, ..] ? Unpack(bytes) : bytes;
    }

    public static ScriptException TooLarge() =>
        ScriptException.TooLarge($"the case is larger than {ReadLimits.Megabytes} MB of text; reduce it.");

    /// <summary>A file comes in one piece. A pipe or a device, whose length says nothing, comes in chunks.</summary>
    private static byte[] ReadAll(Stream stream, int limit)
    {
        long expected = stream.CanSeek ? stream.Length - stream.Position : 0;
        if (expected > limit)
            throw TooLarge();
        List<byte[]> chunks = [];
        int total = 0;
        for (int size = expected > 0 ? (int)expected : ChunkBytes; ; size = ChunkBytes)
        {
            byte[] chunk = GC.AllocateUninitializedArray<byte>(size);
            int length = stream.ReadAtLeast(chunk, size, throwOnEndOfStream: false);
            if ((total += length) > limit)
                throw TooLarge();
            if (length > 0)
                chunks.Add(length == size ? chunk : chunk[..length]);
            if (length < size)
                return chunks.Count == 1 ? chunks[0] : Join(chunks, total);
        }
    }

    private static byte[] Join(List<byte[]> chunks, int total)
    {
        byte[] bytes = GC.AllocateUninitializedArray<byte>(total);
        int position = 0;
        foreach (byte[] chunk in chunks)
        {
            chunk.CopyTo(bytes, position);
            position += chunk.Length;
        }

        return bytes;
    }

    /// <summary>
    /// <see cref="GZipStream"/> ends without complaint where a file is cut short, which could lose a closing unit
    /// conversion. It does run on into a further member, so one is added to prove that it reached the end.
    /// </summary>
    private static byte[] Unpack(byte[] packed)
    {
        using var members = new MemoryStream(packed.Length + ChunkBytes);
        members.Write(packed);
        using (var packer = new GZipStream(members, CompressionLevel.NoCompression, leaveOpen: true))
            packer.Write(Sentinel);
        members.Position = 0;
        try
        {
            using var unpacker = new GZipStream(members, CompressionMode.Decompress);
            byte[] bytes = ReadAll(unpacker, ReadLimits.Bytes + Sentinel.Length);
            return bytes.AsSpan().EndsWith(Sentinel) ? bytes[..^Sentinel.Length] : throw Damaged();
        }
        catch (InvalidDataException)
        {
            throw Damaged();
        }
    }

    private static ScriptException Damaged() =>
        ForeignFormat.Refusal("the gzip file is damaged or cut short; fetch or pack it again.");
}
