using System.Text;
using System.Text.Json;
using Spanflow.Cli.Commands;

namespace Spanflow.Cli.Json;

/// <summary>Parses a JSON file in the encodings that editors and shells save: PowerShell redirects to UTF-16.</summary>
internal static class JsonFile
{
    /// <summary>More than the result of a million buses needs.</summary>
    private const int MostCharacters = 1_000_000_000;

    /// <exception cref="UsageException">It is not JSON.</exception>
    public static JsonDocument Parse(Stream stream, string name)
    {
        using var reader = new StreamReader(stream, detectEncodingFromByteOrderMarks: true);
        var text = new StringBuilder();
        char[] block = new char[1 << 15];
        for (int count; (count = reader.Read(block)) > 0; text.Append(block, 0, count))
        {
            if (block.AsSpan(0, count).Contains('\0'))
                throw new UsageException($"{name}: this is neither UTF-8 nor UTF-16 with a mark. Save it as UTF-8.");
            if (text.Length > MostCharacters - count)
                throw new UsageException($"{name}: it is over 1 GB, more than any result. Check the path.");
        }

        try
        {
            return JsonDocument.Parse(text.ToString(), new JsonDocumentOptions { AllowDuplicateProperties = false });
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException)
        {
            string cause = fault is JsonException { LineNumber: { } line }
                ? $"{name}:{line + 1}: this is not valid JSON, or it is cut short."
                : $"{name}: {fault.Message}";
            throw new UsageException($"{cause} Give a file that solve --json wrote.");
        }
    }
}
