using System.Numerics;
using Spanflow.Cli.Summary;

namespace Spanflow.Cli.Html;

/// <summary>A drawing of a small network, its buses coloured by price.</summary>
internal static class NetworkSection
{
    /// <summary>Beyond these a drawing is a tangle, and is left out.</summary>
    private const int MostBuses = 300, MostBranches = 1000;

    private const int MostNumbered = 60;
    private const double Width = 1140, Margin = 28, LongestBranch = 170;

    public static void Add(Markup page, Digest digest)
    {
        DispatchResult result = digest.Result;
        BusResult[] buses = [.. result.Buses.Where(bus => bus.InService)];
        if (buses.Length > MostBuses || result.Branches.Count + result.DcLinks.Count > MostBranches
            || digest.PriceRange() is not var (low, _, high, _))
        {
            return;
        }

        Line[] lines = [.. Lines(digest)];
        Dictionary<long, int> node = buses.Index().ToDictionary(bus => bus.Item.Number, bus => bus.Index);
        double height = buses.Length switch { <= 10 => 220, <= MostNumbered => 360, _ => 640 };
        (int, int)[] edges = [.. lines.Select(line => (node[line.From], node[line.To]))];
        Complex[] points = Fit(NetworkLayout.Place(buses.Length, edges), height, LongestBranch);
        NetworkLayout.Clear(points, edges, clearance: buses.Length <= MostNumbered ? 22 : 9);
        points = Fit(points, height, mostStretch: 1);

        page.AddRaw("<section id='network' class='wide'><h2>Network</h2>");
        page.Add($"<svg viewBox='0 0 {Width} {height}' role='img' aria-label='The network, coloured by price'>");
        foreach (Line line in lines.OrderBy(line => line.Style != "free"))
        {
            (Complex from, Complex to) = (points[node[line.From]], points[node[line.To]]);
            page.Add($"<path class='line {line.Style}' d='M{from.Real} {from.Imaginary}L{to.Real} {to.Imaginary}'>");
            page.Add($"<title>{line.Title}</title></path>");
        }

        HashSet<long> generating = [.. result.Generators.Where(unit => unit.InService).Select(unit => unit.Bus)];

        // Colour follows rank, or a few prices at the overload penalty would leave all others alike.
        double Cents(BusResult bus) => Math.Round(bus.Price ?? low, 2);
        List<double> prices = [.. buses.Select(Cents).Distinct().Order()];
        foreach ((BusResult bus, Complex point) in buses.Zip(points))
        {
            double dearness = prices.Count == 1 ? 0.5 : prices.IndexOf(Cents(bus)) / (prices.Count - 1.0);
            page.Add($"<g transform='translate({point.Real} {point.Imaginary})'>");
            page.Add($"<title>{digest.BusLabel(bus.Number)}: {Figure.Fixed(bus.Price)} $/MWh</title>");
            AddBus(page, bus.Number, dearness, generating.Contains(bus.Number), buses.Length <= MostNumbered);
            page.AddRaw("</g>");
        }

        page.AddRaw("</svg>");
        page.AddLegend(
        [
            ("scale", $"price by rank, from {Figure.Fixed(low)} to {Figure.Fixed(high)} $/MWh"),
            ("square", "bus with a generator"),
            ("binding", "a limit binds"), ("overloaded", "overloaded after an outage"),
            .. result.DcLinks.Count > 0 ? [("link", "DC link")] : Array.Empty<(string, string)>(),
        ]);
        page.AddRaw("</section>");
    }

    // The colours are those of the legend's scale in Page.css.
    private static void AddBus(Markup page, long number, double dearness, bool generates, bool isLarge)
    {
        double size = isLarge ? 24 : 12, corner = generates ? 2 : size;
        (string end, double percent) = (dearness < 0.5 ? "cheap" : "dear", 200 * Math.Abs(dearness - 0.5));
        page.Add($"<rect class='bus' x='{-size / 2}' y='{-size / 2}' width='{size}' height='{size}' rx='{corner}'");
        page.Add($" style='fill:color-mix(in srgb, var(--{end}) {percent}%, var(--middling))'/>");
        if (isLarge)
            page.Add($"<text class='number' y='{(number < 1000 ? 4 : -15)}' text-anchor='middle'>{number}</text>");
    }

    private static IEnumerable<Line> Lines(Digest digest)
    {
        HashSet<int> binding = [.. digest.Binding.Select(limit => limit.Branch)];
        foreach (BranchResult branch in digest.Result.Branches.Where(branch => branch.InService))
        {
            string style = digest.IsOverloaded(branch.Row) ? "overloaded"
                : binding.Contains(branch.Row) ? "binding" : "free";
            string title = $"branch {digest.BranchLabel(branch.Row)}: {Figure.Fixed(branch.FlowMw)} MW";
            yield return new Line(branch.From, branch.To, style, title);
        }

        foreach (DcLinkResult link in digest.Result.DcLinks.Where(link => link.InService))
            yield return new Line(link.From, link.To, "link", $"DC link {link.Row}: {Figure.Fixed(link.SentMw)} MW");
    }

    /// <summary>Centres the points in the drawing, and stretches or shrinks each axis to fill it.</summary>
    private static Complex[] Fit(Complex[] points, double height, double mostStretch)
    {
        IEnumerable<double> Along(Func<Complex, double> axis, double room)
        {
            (double least, double most) = (points.Min(axis), points.Max(axis));
            double stretch = Math.Min((room - 2 * Margin) / (most - least), mostStretch);
            return points.Select(point => room / 2 + stretch * (axis(point) - (least + most) / 2));
        }

        IEnumerable<double> across = Along(point => point.Real, Width), down = Along(point => point.Imaginary, height);
        return [.. across.Zip(down, (x, y) => new Complex(x, y))];
    }

    private sealed record Line(long From, long To, string Style, string Title);
}
