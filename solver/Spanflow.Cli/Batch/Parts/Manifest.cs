using System.Text.Json;
using System.Text.Json.Serialization;
using Spanflow.Cli.Commands;
using Spanflow.Cli.Output;

namespace Spanflow.Cli.Batch.Parts;

/// <summary>A part's <c>part.json</c>. All parts of a study have the same one.</summary>
/// <param name="Format">The version of the stored form.</param>
/// <param name="Case">The case's fingerprint.</param>
/// <param name="Table">The scenario table's fingerprint.</param>
/// <param name="Options">The flags that shape the problem.</param>
/// <param name="Outputs">The names of the tables that each scenario has a row in.</param>
/// <param name="Scenarios">The number of scenarios in the whole table.</param>
/// <param name="Shards">The number of parts.</param>
internal sealed partial record Manifest(
    int Format, string Case, string Table, string Options, string[] Outputs, int Scenarios, int Shards)
{
    public const int CurrentFormat = 1;
    public const int MostShards = 1_000_000;

    /// <exception cref="UsageException">The file is damaged, or of a later format.</exception>
    public static Manifest Read(string path)
    {
        try
        {
            using JsonDocument json = JsonDocument.Parse(File.ReadAllText(path));
            int format = json.RootElement.GetProperty("format").GetInt32();
            if (format > CurrentFormat)
                throw new UsageException($"{path} has format {format}, from a later Spanflow. Use that release.");
            if (json.Deserialize(Json.Default.Manifest) is { Scenarios: > 0, Shards: > 0 and <= MostShards } manifest
                && manifest.Outputs is [ResultTable.SummaryName, ..] && manifest.Outputs.All(ResultTable.IsName))
                return manifest;
        }
        catch (Exception damage)
            when (damage is JsonException or InvalidOperationException or KeyNotFoundException or FormatException)
        {
            // Refused below, as one with impossible figures is.
        }

        throw new UsageException($"{path} is damaged. Remove that file and run its batch command again.");
    }

    public void Write(string path) =>
        AtomicFile.WriteText(path, text => text.WriteLine(JsonSerializer.Serialize(this, Json.Default.Manifest)));

    /// <summary>How this part differs from another, to follow "was made"; null if they belong together.</summary>
    public string? DifferenceFrom(Manifest other) =>
        Case != other.Case ? "from another case"
        : Table != other.Table || Scenarios != other.Scenarios ? "from another scenario table"
        : Options != other.Options ? $"with other options ({Unlike(Flags, other.Flags)})"
        : !Outputs.SequenceEqual(other.Outputs)
            ? $"with other outputs ({string.Join('+', Outputs)}, not {string.Join('+', other.Outputs)})"
        : Shards != other.Shards ? $"for another number of shards ({Shards}, not {other.Shards})"
        : null;

    private string[] Flags =>
        [.. Options.Split("--", StringSplitOptions.RemoveEmptyEntries).Select(flag => "--" + flag.Trim())];

    private static string Unlike(string[] flags, string[] others) =>
        (string.Join(' ', flags.Except(others)), string.Join(' ', others.Except(flags))) switch
        {
            ("", var lacking) => $"without {lacking}",
            (var own, "") => own,
            var (own, lacking) => $"{own}, not {lacking}",
        };

    [JsonSourceGenerationOptions(
        PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
        WriteIndented = true,
        NewLine = "\n",
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true)]
    [JsonSerializable(typeof(Manifest))]
    private sealed partial class Json : JsonSerializerContext;
}
