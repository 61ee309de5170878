using System.Text;
using System.Text.Unicode;

namespace Spanflow.Matpower;

/// <summary>Brings text in any usual encoding, with any line ends, to UTF-8 whose lines end in a line feed.</summary>
internal static class CaseText
{
    private const int WesternCodePage = 1252;

    /// <summary>
    /// May change <paramref name="bytes"/> in place. A byte-order mark stays, and is read as a blank.
    /// </summary>
    public static byte[] Decode(byte[] bytes)
    {
        if (Detect(bytes) is { } encoding)
            bytes = Encoding.Convert(encoding, Encoding.UTF8, bytes);
        if (bytes.AsSpan().IndexOfAny((byte)'\n', (byte)'\r') < 0)
            bytes = Encoding.UTF8.GetBytes(Encoding.UTF8.GetString(bytes).ReplaceLineEndings("\n"));
        ReplaceLoneReturns(bytes);

        // The end-of-file mark of DOS.
        if (bytes is [.., 0x1A])
            bytes[^1] = (byte)' ';
        return bytes;
    }

    /// <summary>The encoding, or null for UTF-8. Text that is not valid UTF-8 is taken as Windows-1252.</summary>
    private static Encoding? Detect(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xEF, 0xBB, 0xBF, ..] => null,
        [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, not 0, 0, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
        [0xFF, 0xFE, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
        [not 0, 0, ..] => Encoding.Unicode,
        [0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => Utf8.IsValid(bytes) ? null : Western(),
    };

    private static Encoding? Western() => CodePagesEncodingProvider.Instance.GetEncoding(WesternCodePage);

    /// <summary>Carriage returns before a line feed are blanks; any others end lines themselves.</summary>
    private static void ReplaceLoneReturns(Span<byte> rest)
    {
        while (rest.IndexOf((byte)'\r') is >= 0 and int start)
        {
            int end = start + 1;
            while (end < rest.Length && rest[end] == '\r')
                end++;
            if (end == rest.Length || rest[end] != '\n')
                rest[start..end].Fill((byte)'\n');
            rest = rest[end..];
        }
    }
}
