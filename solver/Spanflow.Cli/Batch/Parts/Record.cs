using System.Buffers;
using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using Spanflow.Cli.Output;

namespace Spanflow.Cli.Batch.Parts;

/// <summary>
/// One scenario as it is stored, in a buffer that is used again and again. Four little-endian 32-bit numbers come
/// first: checksum, total length, scenario and outcome. Then each output has a length and a CSV row in UTF-8.
/// </summary>
internal sealed class Record
{
    private const int ChecksumAt = 0, LengthAt = 4, ScenarioAt = 8, OutcomeAt = 12, RowsAt = 16;

    /// <summary>No double takes more than 24 characters.</summary>
    private const int LongestFigure = 32;

    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create("\",;\t\r\n");

    private byte[] bytes = new byte[1024];
    private int length;
    private int rowAt;

    public int Scenario => Get(ScenarioAt);

    public Outcome Outcome => (Outcome)Get(OutcomeAt);

    /// <summary>CRC-32C, continued from a seed.</summary>
    public static uint Checksum(uint seed, ReadOnlySpan<byte> data)
    {
        for (; data.Length >= sizeof(ulong); data = data[sizeof(ulong)..])
            seed = BitOperations.Crc32C(seed, BinaryPrimitives.ReadUInt64LittleEndian(data));
        foreach (byte last in data)
            seed = BitOperations.Crc32C(seed, last);
        return seed;
    }

    public void Begin(int scenario, Outcome outcome)
    {
        Set(ScenarioAt, scenario);
        Set(OutcomeAt, (int)outcome);
        length = RowsAt;
    }

    public void BeginRow()
    {
        Reserve(sizeof(int));
        rowAt = length;
        length += sizeof(int);
    }

    /// <summary>Adds a cell that a spreadsheet will show as text, whichever separator its locale expects.</summary>
    public void Add(string text)
    {
        text = SpreadsheetText.Escape(text);
        if (text.AsSpan().ContainsAny(NeedQuotes) || text.AsSpan().Trim().Length < text.Length)
            text = $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
        length += Terminal.Utf8.GetBytes(text, Reserve(Terminal.Utf8.GetMaxByteCount(text.Length) + 1));
        bytes[length++] = (byte)',';
    }

    /// <summary>Adds a figure as <see cref="CsvTables.Cell(double?)"/> writes it, without making a string.</summary>
    public void Add(double? figure)
    {
        Span<byte> free = Reserve(LongestFigure);
        if (figure is { } value && double.IsFinite(value)
            && (value + 0.0).TryFormat(free, out int written, provider: CultureInfo.InvariantCulture))
            length += written;
        bytes[length++] = (byte)',';
    }

    public void EndRow()
    {
        bytes[length - 1] = (byte)'\n';
        Set(rowAt, length - rowAt - sizeof(int));
    }

    public ReadOnlySpan<byte> Seal(uint seed)
    {
        Set(LengthAt, length);
        Set(ChecksumAt, (int)Checksum(seed, bytes.AsSpan(LengthAt..length)));
        return bytes.AsSpan(0, length);
    }

    /// <summary>Reads the next record; false if it is cut short, damaged, or from another study.</summary>
    public bool TryRead(Stream stream, long bytesLeft, uint seed)
    {
        if (bytesLeft < RowsAt
            || stream.ReadAtLeast(bytes.AsSpan(0, RowsAt), RowsAt, throwOnEndOfStream: false) < RowsAt)
            return false;
        int rest = Get(LengthAt) - RowsAt;
        if (rest < 0 || rest > bytesLeft - RowsAt)
            return false;
        length = RowsAt;
        Span<byte> rows = Reserve(rest)[..rest];
        length += stream.ReadAtLeast(rows, rest, throwOnEndOfStream: false);
        return (uint)Get(ChecksumAt) == Checksum(seed, bytes.AsSpan(LengthAt..length));
    }

    public ReadOnlySpan<byte> Row(int output)
    {
        int at = RowsAt;
        for (int earlier = 0; earlier < output; earlier++)
            at += sizeof(int) + Get(at);
        return bytes.AsSpan(at + sizeof(int), Get(at));
    }

    private Span<byte> Reserve(int count)
    {
        if (bytes.Length - length < count)
            Array.Resize(ref bytes, Math.Max(2 * bytes.Length, length + count));
        return bytes.AsSpan(length);
    }

    private int Get(int at) => BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(at));

    private void Set(int at, int value) => BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(at), value);
}
