using System.Text.Json;

namespace Spanflow.Cli.Json;

/// <summary>The kinds of field that a result is made of.</summary>
internal static class JsonWriting
{
    private const int FlushBytes = 1 << 15;

    /// <summary>A number that reads back exactly, or null where there is none. Adding 0 drops the sign of -0.</summary>
    public static void Figure(this Utf8JsonWriter json, ReadOnlySpan<byte> name, double? figure)
    {
        if (figure is { } value && double.IsFinite(value))
            json.WriteNumber(name, value + 0.0);
        else
            json.WriteNull(name);
    }

    public static void Table<T>(
        this Utf8JsonWriter json, ReadOnlySpan<byte> name, IReadOnlyList<T> rows, Action<Utf8JsonWriter, T> writeFields)
    {
        json.WriteStartArray(name);
        for (int index = 0; index < rows.Count; index++)
        {
            json.WriteStartObject();
            writeFields(json, rows[index]);
            json.WriteEndObject();
            if (json.BytesPending > FlushBytes)
                json.Flush();
        }

        json.WriteEndArray();
    }

    public static void Rows(this Utf8JsonWriter json, ReadOnlySpan<byte> name, IReadOnlyList<int>? rows)
    {
        if (rows is null)
        {
            json.WriteNull(name);
            return;
        }

        json.WriteStartArray(name);
        foreach (int row in rows)
            json.WriteNumberValue(row);
        json.WriteEndArray();
    }

    public static void Lines(this Utf8JsonWriter json, ReadOnlySpan<byte> name, IReadOnlyList<string> lines)
    {
        json.WriteStartArray(name);
        foreach (string line in lines)
            json.WriteStringValue(line);
        json.WriteEndArray();
    }
}
