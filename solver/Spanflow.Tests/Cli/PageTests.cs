using System.Numerics;
using Spanflow.Cli.Html;
using Spanflow.Tests.Support;

namespace Spanflow.Tests.Cli;

internal sealed class PageTests : ToolFixture
{
    [Test]
    public void The_30_bus_page_shows_every_part()
    {
        Browser.Seen page = Browser.Open(Written(Ieee30, "--security", "n-1"));
        Assert.That(
            string.Join(' ', page.Sections),
            Is.EqualTo("network merit-order prices loading overloads binding certificate"));
        Assert.That(page.Text, Does.Contain("not N-1 secure").And.Contain("833.77").And.Contain("131.14"));
        Assert.That(page.Text, Does.Contain("Arrows mark prices off the chart"));
        Assert.That(page.BusColors, Has.Length.EqualTo(30));
        Assert.That(page.BusColors.Distinct().Count(), Is.GreaterThan(5));
        Assert.That((page.Links, page.StrayMarks, page.ScrollsSideways), Is.EqualTo((0, 0, false)));
    }

    [Test]
    public void The_page_stays_small_at_10000_buses()
    {
        string file = Written(TestData.Published("pglib", "pglib_opf_case10000_goc.m"), "--losses", "none");
        Browser.Seen page = Browser.Open(file);
        Assert.That(string.Join(' ', page.Sections), Does.Match("^merit-order prices loading .*certificate"));
        Assert.That(new FileInfo(file).Length, Is.LessThan(200_000));
        Assert.That(page.Elements, Is.LessThan(3000));
        Assert.That((page.Links, page.StrayMarks, page.ScrollsSideways), Is.EqualTo((0, 0, false)));
    }

    [Test]
    public void Names_stay_text()
    {
        string[] names = ["<script>f()</script>", "</title><img src=x>", "'\"><b>&amp; Zürich"];
        Browser.Seen page = Browser.Open(Written(TriangleNamed(names[0], names[1], names[2])));
        Assert.That(page.Tags.Intersect(["script", "img", "b"]), Is.Empty);
        foreach (string name in names)
            Assert.That(page.Text, Does.Contain(name));
    }

    [TestCaseSource(nameof(EdgeCases))]
    public void Every_awkward_case_gives_a_page_of_finite_figures(string name)
    {
        string page = File.ReadAllText(Written(Edge(name)));
        Assert.That(page, Does.Not.Contain("NaN").And.Not.Contain("Infinity"));
        Assert.That(page, Does.Contain(IsInfeasible(name) ? "id='causes'" : "id='prices'"));
    }

    [Test]
    public void A_branch_is_shown_after_its_worst_outage_even_without_security()
    {
        // With branch 3 out, all 150 MW of bus 3 cross branch 2, whose emergency limit is 160 MW.
        string page = File.ReadAllText(Written(Triangle, "--losses", "none"));
        Assert.That(
            page,
            Does.Match(@"(?s)>2 \(1 - 3\)<((?!</tr>).)*>90\.00<.*?>100%<.*?>3 \(2 - 3\)<.*?>150\.00<.*?>93\.8%<"));
    }

    [Test]
    public void The_merit_order_rises_and_its_dispatched_blocks_add_up_to_the_outputs()
    {
        Case grid = MatpowerFile.Read(Ieee30);
        DispatchResult result = Dispatcher.Solve(grid);
        List<OfferBlock> blocks = OfferBlock.MeritOrder(grid, result);
        Assert.That(blocks.Select(block => Math.Round(block.Price, 4)), Is.Ordered);
        Assert.That(
            blocks.Sum(block => block.WidthMw), Is.EqualTo(grid.Generators.Sum(unit => unit.MaxMw)).Within(1e-2));
        Assert.That(
            blocks.Where(block => block.IsDispatched).Sum(block => block.WidthMw),
            Is.EqualTo(result.Generators.Sum(unit => unit.OutputMw)).Within(1e-2));
    }

    [Test]
    public void The_layout_keeps_twin_spurs_and_islands_apart()
    {
        Complex[] points = NetworkLayout.Place(7, [(0, 1), (0, 2), (0, 3), (0, 3), (4, 5), (4, 4)]);
        IEnumerable<double> gaps =
            points.SelectMany((point, node) => points[..node].Select(other => (point - other).Magnitude));
        Assert.That(gaps, Has.All.GreaterThan(0.5));
    }

    private string Written(params string[] args)
    {
        ToolRun run = ToolRun.Of(["solve", .. args, "--html", InFolder("page.html")]);
        Assert.That(run.ExitCode, Is.AnyOf(0, 2), run.Error);
        return InFolder("page.html");
    }
}
