using System.Text;
using System.Text.Json.Nodes;
using Spanflow.Tests.Support;

namespace Spanflow.Tests.Cli;

internal sealed class VerifyTests : ToolFixture
{
    /// <summary>A result as the first release wrote it. Every later one must read it: never rewrite it.</summary>
    public static readonly string Format1 =
        TestData.InRepository("solver", "Spanflow.Tests", "Cli", "ieee30.format1.json");

    private static IEnumerable<string> FeasibleCases => EdgeCases.Where(name => !IsInfeasible(name));

    [Test]
    public void A_result_of_format_1_is_certified()
    {
        ToolRun run = ToolRun.Of("verify", Ieee30, Format1);
        Assert.That((run.ExitCode, run.Error), Is.EqualTo((0, "")), run.Output);
        Assert.That(run.Output, Does.Contain("holds").And.Contain("--security n-1"));
    }

    [TestCaseSource(nameof(FeasibleCases))]
    public void What_solve_writes_is_certified_again(string name)
    {
        string[] problems = ["--losses none", "--security n-1 --loss-weight 2", "--no-kvl --branch-model series"];
        foreach (string flags in problems)
        {
            ToolRun solve = ToolRun.Of(["solve", Edge(name), "--json", "-", .. flags.Split(' ')]);
            ToolRun verify = ToolRun.With(["verify", Edge(name), "-"], solve.Output);
            Assert.That((solve.ExitCode, verify.ExitCode), Is.EqualTo((0, 0)), $"{flags}: {solve.Error}{verify}");
        }
    }

    [TestCase("generators", "p_mw")]
    [TestCase("branches", "flow_mw")]
    [TestCase("branches", "loss_mw")]
    [TestCase("buses", "price")]
    [TestCase("buses", "angle_deg")]
    [TestCase("binding_limits", "shadow_price")]
    [TestCase(null, "overload_mw")]
    [TestCase(null, "objective")]
    [TestCase(null, "generation_cost")]
    [TestCase("options", "emergency_scale")]
    public void A_changed_or_missing_figure_fails_whatever_the_stored_certificate_says(string? part, string field)
    {
        JsonNode result = Stored();
        JsonNode owner = part is null ? result : result[part] is JsonArray rows ? rows[1]! : result[part]!;
        owner[field] = (double)owner[field]! + 0.5;
        ToolRun run = Verify(result);
        Assert.That((run.ExitCode, run.Error), Is.EqualTo((3, "")));
        Assert.That(run.Output, Does.Contain("fails").And.Contain("Failure"));

        owner[field] = null;
        run = Verify(result);
        Assert.That(run.ExitCode, Is.Not.Zero);
        Assert.That(run.Error, Does.Not.Contain("bug"));
    }

    [TestCase("format", "2", "Update spanflow")]
    [TestCase("status", "\"fine\"", "status is \"fine\", but must be optimal or")]
    [TestCase("objective", "\"1,5\"", "objective is \"1,5\", but must be a number")]
    [TestCase("objective", "1e999", "must be a number")]
    [TestCase("options", "{}", "options.security is missing")]
    [TestCase("islanding_outages", "[42]", "islanding_outages[0] is 42")]
    public void A_malformed_field_is_refused_by_name(string field, string value, string words)
    {
        JsonNode result = Stored();
        result[field] = JsonNode.Parse(value);
        AssertRefused(Verify(result), words);
    }

    [TestCase("", "not valid JSON")]
    [TestCase("{\n\"format\": 1,", "standard input:2: this is not valid JSON")]
    [TestCase("[]", "must be an object")]
    [TestCase("{\"format\": 1, \"format\": 1}", "format")]
    public void What_is_no_result_is_refused(string text, string words) =>
        AssertRefused(ToolRun.With(["verify", Ieee30, "-"], text), words);

    [Test]
    public void The_result_of_another_case_is_refused() =>
        AssertRefused(ToolRun.Of("verify", Triangle, Format1), "Give the case that was solved");

    [Test]
    public void A_result_without_a_dispatch_is_not_certified()
    {
        string file = Edge("infeasible_feeder");
        ToolRun run = ToolRun.With(["verify", file, "-"], Solved(file).ToJsonString());
        Assert.That(run.ExitCode, Is.EqualTo(3));
        Assert.That(run.Output, Does.Contain("the stored status is infeasible"));
    }

    [TestCase("utf-8")]
    [TestCase("utf-16")]
    [TestCase("utf-16BE")]
    public void A_result_saved_on_Windows_with_an_added_field_is_read(string encoding)
    {
        JsonNode result = Stored();
        result["note"] = "Zürich";
        string text = result.ToString().ReplaceLineEndings("\r\n");
        File.WriteAllText(InFolder("result.json"), text, Encoding.GetEncoding(encoding));
        Assert.That(ToolRun.Of("verify", Ieee30, InFolder("result.json")).ExitCode, Is.Zero);
    }

    private static JsonNode Stored() => JsonNode.Parse(File.ReadAllText(Format1))!;

    private static ToolRun Verify(JsonNode result) => ToolRun.With(["verify", Ieee30, "-"], result.ToJsonString());
}
