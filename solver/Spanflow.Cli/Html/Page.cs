using Spanflow.Cli.Output;
using Spanflow.Cli.Summary;

namespace Spanflow.Cli.Html;

/// <summary>One result as a page with no script and no outside file, whose size does not grow with the case.</summary>
internal static class Page
{
    private const int RowsShown = 10;

    public static string Render(Findings findings, (int Outage, double FlowMw)?[]? worstOutages)
    {
        var page = new Markup();
        AddHead(page, findings);
        AddHeadline(page, findings);
        page.AddRaw("<main>");
        if (findings.Result.Infeasibilities.Count > 0)
            AddList(page, "causes", "What would have to give", [.. Wording.Causes(findings)]);
        if (findings.HasDispatch)
        {
            NetworkSection.Add(page, findings);
            MeritOrderSection.Add(page, findings);
            PriceSection.Add(page, findings);
            LoadingSection.Add(page, findings, worstOutages);
            AddLimits(page, findings, "overloads", findings.Overloads, LimitWords.Overloads);
            AddLimits(page, findings, "binding", findings.Binding, LimitWords.Binding);
        }

        if (findings.Result.Certificate is { } certificate)
            AddCertificate(page, findings, certificate);
        if (findings.Result.Warnings.Count > 0)
            AddList(page, "warnings", "Warnings", findings.Result.Warnings);
        page.Add($"</main><footer>Spanflow {ToolVersion.Text}</footer></body></html>");
        return page.ToString();
    }

    private static void AddHead(Markup page, Findings findings)
    {
        using var style = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream("Page.css")!);
        page.AddRaw("""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            """);
        page.Add($"<title>Dispatch of {findings.CaseName}</title>");
        page.AddRaw($"<style>\n{style.ReadToEnd()}</style></head><body>");
    }

    private static void AddHeadline(Markup page, Findings findings)
    {
        void Tile(string name, string figure, string unit) =>
            page.Add($"<div><dt>{name}</dt><dd>{figure} <small>{unit}</small></dd></div>");

        DispatchResult result = findings.Result;
        (string verdict, Tone tone) = Wording.Verdict(findings);
        page.Add($"<header><h1>{findings.CaseName}</h1><p class='verdict {tone.ToString()}'>{verdict}</p>");
        page.Add($"<p class='note'>{Wording.Size(findings.Grid)} &middot; <code>{Wording.Flags(result.Options)}</code></p>");
        if (findings.HasDispatch)
        {
            page.AddRaw("<dl>");
            Tile("Cost", Figure.Fixed(result.GenerationCost), "$/h");
            if (Figure.Fixed(result.Objective) != Figure.Fixed(result.GenerationCost))
                Tile("With penalties", Figure.Fixed(result.Objective), "$/h");
            Tile("Generation", Figure.Fixed(findings.GenerationMw()), "MW");
            if (result.Options.Losses != LossModel.None)
                Tile("Losses", Figure.Fixed(result.LossMw), "MW");
            if (findings.PriceRange() is var (low, _, high, _))
                Tile("Prices", $"{Figure.Fixed(low)} to {Figure.Fixed(high)}", "$/MWh");
            page.AddRaw("</dl>");
        }

        page.AddRaw("</header>");
    }

    private static void AddLimits(Markup page, Findings findings, string id, List<LimitRow> limits, LimitWords words)
    {
        if (limits.Count == 0)
            return;
        page.Add($"<section id='{id}'><h2>{Wording.Title(words.Title, limits.Count, RowsShown, words.Order)}</h2>");
        page.AddTable(words.Columns, labels: 2, limits.Take(RowsShown).Select(limit => findings.Cells(limit, 40)));
        page.AddRaw("</section>");
    }

    private static void AddCertificate(Markup page, Findings findings, Certificate certificate)
    {
        string verdict = Wording.Certificate(certificate, findings.Result.IsLocalOptimum);
        page.AddRaw("<section id='certificate'><h2>Certificate</h2>");
        page.Add($"<p class='verdict {(certificate.Holds ? Tone.Good : Tone.Bad).ToString()}'>{verdict}</p>");
        page.AddTable(
            ["check", "largest residual"],
            labels: 1,
            Wording.Residuals(certificate).Select(string[] (line) => [line.Check, line.Residual]));
        if (findings.Result.IslandingOutages is [_, ..] bridges)
            page.Add($"<p class='note'>Not covered: {Wording.Islanding(bridges, RowsShown)}</p>");
        page.AddRaw("<p class='note'><code>spanflow verify CASE RESULT.json</code> repeats this check without the solver.</p></section>");
    }

    private static void AddList(Markup page, string id, string title, IReadOnlyList<string> lines)
    {
        const int LinesShown = 50;
        page.Add($"<section id='{id}' class='wide'><h2>{Wording.Title(title, lines.Count, LinesShown, "first")}</h2><ul>");
        foreach (string line in lines.Take(LinesShown))
            page.Add($"<li>{line}</li>");
        page.AddRaw("</ul></section>");
    }
}
