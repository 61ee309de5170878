using Spanflow.Cli.Summary;

namespace Spanflow.Cli.Html;

/// <summary>The most loaded branches, in the intact network and after their worst outage.</summary>
internal static class LoadingSection
{
    private const int BranchesShown = 12;

    /// <summary>The loading in percent at which a bar is full.</summary>
    private const double FullBar = 150;

    public static void Add(Markup page, Digest digest, (int Outage, double FlowMw)?[]? worstOutages)
    {
        Loading[] loadings =
        [
            .. digest.Result.Branches
                .Where(branch => branch.InService)
                .Select(branch => Measure(digest, branch, worstOutages?[branch.Row - 1]))
                .Where(loading => loading.Percent is not null || loading.PercentAfter is not null),
        ];
        page.AddRaw("<section id='loading' class='wide'><h2>Most loaded branches</h2>");
        if (loadings.Length == 0)
            page.AddNote($"No branch has a rating.");
        else
            AddTable(page, digest, loadings);
        if (worstOutages is null)
            page.AddNote($"The flows after outages could not be computed, or that was interrupted.");
        else if (digest.Result.Options.Security == SecurityLevel.N)
            page.AddNote($"This dispatch need not survive outages. Ask for that with <code>--security n-1</code>.");
        page.AddRaw("</section>");
    }

    private static void AddTable(Markup page, Digest digest, Loading[] loadings)
    {
        page.AddRaw("""
            <div class='scroll'><table><tr><th class='label'>branch</th><th class='figure'>intact MW</th>
            <th class='label'>of its rating</th><th class='label'>worst outage</th><th class='figure'>after it MW</th>
            <th class='label'>of its emergency limit</th></tr>
            """);

        // Half of the places go to the intact network, or a long list of overloads would hide the ratings that bind.
        IEnumerable<Loading> shown = loadings.OrderByDescending(loading => loading.Percent).Take(BranchesShown / 2)
            .Union(loadings.OrderByDescending(loading => loading.Worst))
            .Take(BranchesShown);
        foreach (Loading loading in shown.OrderByDescending(loading => loading.Worst))
        {
            page.Add($"<tr><td class='label'>{digest.BranchLabel(loading.Row)}</td>");
            AddFlow(page, loading.FlowMw, loading.Percent);
            page.Add($"<td class='label'>{(loading.Outage is { } row ? digest.BranchLabel(row) : "-")}</td>");
            AddFlow(page, loading.FlowAfterMw, loading.PercentAfter);
            page.AddRaw("</tr>");
        }

        page.AddRaw("</table></div>");
    }

    private static void AddFlow(Markup page, double? flowMw, double? percent)
    {
        page.Add($"<td class='figure'>{Figure.Fixed(flowMw)}</td>");
        if (percent is not { } share)
        {
            page.AddRaw("<td class='label'>-</td>");
            return;
        }

        string style = share switch { >= 100.05 => "overloaded", > 99.95 => "binding", _ => "dispatched" };
        double width = 100 * Math.Min(share / FullBar, 1);
        page.Add($"<td class='label'><span class='meter'>");
        page.Add($"<i class='{style}' style='width:{width}%'></i></span>{share}%</td>");
    }

    private static Loading Measure(Digest digest, BranchResult branch, (int Outage, double FlowMw)? worst)
    {
        static double? Percent(double? flowMw, double limitMw) =>
            flowMw is { } mw && limitMw > 0 && double.IsFinite(limitMw) ? 100 * Math.Abs(mw) / limitMw : null;

        // No outage moves the flow of a bridge, so none is its worst.
        bool moves = Figure.Fixed(worst?.FlowMw) != Figure.Fixed(branch.FlowMw);
        return new Loading(
            branch.Row,
            branch.FlowMw,
            Percent(branch.FlowMw, digest.Grid.Branches[branch.Row - 1].RatingMw),
            moves ? worst?.Outage : null,
            worst?.FlowMw,
            Percent(worst?.FlowMw, digest.EmergencyLimitMw(branch.Row)));
    }

    private sealed record Loading(
        int Row, double? FlowMw, double? Percent, int? Outage, double? FlowAfterMw, double? PercentAfter)
    {
        public double Worst => Math.Max(Percent ?? 0, PercentAfter ?? 0);
    }
}
