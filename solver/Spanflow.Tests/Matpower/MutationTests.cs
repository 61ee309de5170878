using System.Globalization;
using System.Text;
using Spanflow.Tests.Support;

namespace Spanflow.Tests.Matpower;

/// <summary>
/// Damages good files at random. <c>SPANFLOW_MUTATIONS</c> sets the length of the series, for a longer run.
/// </summary>
internal sealed class MutationTests
{
    private const int UsualMutations = 20_000;

    private static readonly string[] Pieces =
    [
        "[", "]", "(", ")", "{", "}", "'", "\"", "\\\"", ";", ",", ":", "\n", "\r", " ", "...",
        "%", "\n%{\n", "\n%}\n", ".", "-", "+", "*", "/", "^", "~", "=", "==", "&", "@", "\0", "\u00A0", "0",
        "-1", "0.5", "1e308", "1e-320", "3e9", "NaN", "Inf", "[]", "(:)", "(end)", "(0, 0)", "(2, :)", "{1}",
        "x", "mpc", "mpc.bus", ".gen", "end", "if ", "else", "function ", "zeros(0, 3)", "ones(3, 0)", "true",
        "''", "size(", "find(", "min(", "repmat(", "struct(", "idx_bus", "clear ",
    ];

    [Test]
    public void Only_a_case_or_a_typed_error_comes_out()
    {
        byte[][] files = [.. SeedTexts().Select(Encoding.UTF8.GetBytes)];
        int count = Environment.GetEnvironmentVariable("SPANFLOW_MUTATIONS") is { Length: > 0 } setting
            ? int.Parse(setting, CultureInfo.InvariantCulture)
            : UsualMutations;
        int accepted = 0;
        for (int seed = 0; seed < count; seed++)
        {
            var random = new Random(seed);
            byte[] bytes = Mutate(files[random.Next(files.Length)], random);
            try
            {
                accepted += IsAccepted(bytes) ? 1 : 0;
            }
            catch (Exception fault)
            {
                Assert.Fail($"Seed {seed}: {fault}\n{Encoding.UTF8.GetString(bytes)}");
            }
        }

        Assert.That(accepted, Is.InRange(count / 20, count - count / 20), "Both outcomes should be common.");
    }

    private static bool IsAccepted(byte[] bytes)
    {
        Case grid;
        try
        {
            grid = Triangle.Read(bytes);
        }
        catch (InvalidCaseException refusal) when (refusal.Errors.Count > 0 && refusal.Errors.All(IsOneLine))
        {
            return false;
        }

        Triangle.AssertSame(WriterTests.ReadBack(grid), grid);
        return true;
    }

    private static bool IsOneLine(CaseError error) => error.File is not null && !error.Message.Any(char.IsControl);

    private static IEnumerable<string> SeedTexts()
    {
        string[] statements =
            File.ReadAllLines(TestData.InRepository("solver", "Spanflow.Tests", "Matpower", "statements.tsv"));
        return Directory.GetFiles(TestData.InRepository("cases", "edge"), "*.m").Order(StringComparer.Ordinal)
            .Select(File.ReadAllText)
            .Concat(statements.Select(line => Triangle.Text + line.Split('\t')[0].Replace("\\n", "\n")));
    }

    private static byte[] Mutate(byte[] original, Random random)
    {
        List<byte> bytes = [.. original];
        for (int edits = random.Next(1, 4); edits > 0; edits--)
        {
            // Half of the edits fall near the end, where the statements are.
            int at = random.Next(random.Next(2) == 0 ? 0 : Math.Max(0, bytes.Count - 50), bytes.Count + 1);
            if (random.Next(2) == 0)
                bytes.RemoveRange(at, Math.Min(random.Next(random.Next(8) == 0 ? 200 : 3), bytes.Count - at));
            int from = random.Next(original.Length);
            bytes.InsertRange(at, random.Next(6) switch
            {
                0 => [],
                1 => [(byte)random.Next(256)],
                2 => original[from..Math.Min(original.Length, from + random.Next(40))],
                _ => Encoding.UTF8.GetBytes(Pieces[random.Next(Pieces.Length)]),
            });
        }

        return [.. bytes];
    }
}
