using Spanflow.Harness.Commands;
using Spanflow.Harness.Measuring;
using Spanflow.Harness.Paper;
using Spanflow.Harness.Report;
using Spanflow.Harness.Sections;

namespace Spanflow.Harness.Tests.Paper;

[SetCulture("")]
internal sealed class PaperCommandTests
{
    private string text = "";

    [OneTimeSetUp]
    public void Run()
    {
        using var output = new StringWriter();
        Assert.That(PaperCommand.Run(new Plan(isQuick: true, casesFolder: null), output), Is.Zero);
        text = output.ToString();
    }

    [TestCase(3, "unit at bus 1, MW", "175.95 175.72 -0.23 174.78 -1.17")]
    [TestCase(3, "unit at bus 13, MW", "12.00 12.00 0.00 12.00 0.00")]
    [TestCase(3, "loss, MW", "9.460 9.826 +0.366 10.725 +1.265")]
    [TestCase(3, "cost, $/h", "802.3986 803.7856 +1.3870 807.3352 +4.9366")]
    [TestCase(3, "cost, %", "+0.17 +0.62")]
    [TestCase(4, "unit at bus 8, MW", "35.00 23.98 -11.02 34.12 -0.88")]
    [TestCase(4, "cost, $/h", "813.2135 833.7706 +20.5571 814.4591 +1.2456")]
    [TestCase(4, "overload left, MW", "– 0.812 0.000")]
    [TestCase(5, "error with KVL, %", "0.0226 0.1506 +0.1280")]
    [TestCase(5, "loss without KVL, MW", "7.401 7.417 +0.016")]
    [TestCase(5, "loss with KVL, MW", "7.034 7.538 +0.504")]
    public void A_line_sets_our_figures_beside_the_printed_one(int table, string label, string figures)
    {
        string line = text[text.IndexOf($"### Table {table}", StringComparison.Ordinal)..]
            .Split('\n').First(line => line.StartsWith($"| {label} ", StringComparison.Ordinal));
        string[] cells = line.Split('|', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        Assert.That(string.Join(' ', cells[1..]), Is.EqualTo(figures));
    }

    [Test]
    public void Both_times_name_their_machines() => Assert.That(
        text, Does.Match(@"0\.140 s on an ALPHA 400/610\.\s+Spanflow takes [\d.]+ s on one thread of \w"));

    [Test]
    public void The_printed_figures_add_up_and_give_the_printed_cost()
    {
        foreach (PrintedRun run in (PrintedRun[])[PrintedRun.Table3, PrintedRun.Table4])
        {
            Case grid = PaperRun.Input.Grid;
            double cost = grid.Generators.Select(unit => (QuadraticCost)unit.Cost)
                .Zip(run.OutputsMw, (offer, mw) => (offer.Quadratic * mw + offer.Linear) * mw).Sum();
            Assert.That(run.OutputsMw.Sum(), Is.EqualTo(run.GenerationMw).Within(0.011));
            Assert.That(run.GenerationMw - grid.Buses.Sum(bus => bus.LoadMw), Is.EqualTo(run.LossMw).Within(1e-9));
            Assert.That(cost, Is.EqualTo(run.Cost).Within(0.05));
        }
    }

    [Test]
    public void A_run_that_failed_or_is_missing_shows_no_figures()
    {
        var page = new Page();
        Row failed = new Row("ieee30", PaperRun.Default.Name, Ours.Name) { Status = "failed" }.With("cost", 1);
        new PaperSection().Describe(page, [failed]);
        Assert.That(page.ToString(), Does.Contain("| 802.3986 | – | – | – | – |").And.Not.Contain("Spanflow takes"));
    }
}
