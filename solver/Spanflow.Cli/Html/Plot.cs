using System.Globalization;

namespace Spanflow.Cli.Html;

/// <summary>An SVG chart with a grid of round figures. Marks are placed in the units of its axes.</summary>
internal sealed class Plot
{
    private const double Width = 560, Height = 270, Left = 54, Right = 548, Top = 22, Bottom = 232;

    private readonly Markup page;
    private readonly double xEnd, yLow, yHigh;

    /// <summary>Opens the chart. Its horizontal axis starts at 0, and its vertical one takes in 0.</summary>
    public Plot(Markup page, string description, double xEnd, double low, double high)
    {
        (low, high) = (Math.Min(low, 0), Math.Max(high, 0));
        high = high - low < 0.01 ? 1 : high;
        double step = RoundStep(high - low);
        (this.page, this.xEnd) = (page, xEnd);
        (yLow, yHigh) = (Math.Floor(low / step) * step, Math.Ceiling(high / step) * step);
        page.Add($"<svg viewBox='0 0 {Width} {Height}' role='img' aria-label='{description}'>");
        page.Add($"<text x='{Left - 6}' y='10' text-anchor='end'>$/MWh</text>");
        for (double tick = Math.Floor(low / step); tick <= Math.Ceiling(high / step); tick++)
        {
            double y = Y(tick * step);
            page.Add($"<path class='{(tick == 0 ? "axis" : "grid")}' d='M{Left} {y}H{Right}'/>");
            page.Add($"<text x='{Left - 6}' y='{y + 4}' text-anchor='end'>{Tick(tick * step)}</text>");
        }
    }

    /// <summary>Whether a value is on the chart, or off it by less than the cent to which prices are shown.</summary>
    public bool Shows(double value) => value > yLow - 0.005 && value < yHigh + 0.005;

    public void Bar(string style, double x, double width, double from, double to)
    {
        (double top, double bottom) = (Y(Math.Max(from, to)), Y(Math.Min(from, to)));
        if (X(width) - Left >= 0.05 && bottom - top >= 0.05)
            page.Add($"<path class='{style}' d='M{X(x)} {top}H{X(x + width)}V{bottom}H{X(x)}z'/>");
    }

    /// <summary>A level line, or an arrowhead at the edge if it lies off the chart.</summary>
    public void Level(string style, double x, double width, double value)
    {
        if (Shows(value))
            page.Add($"<path class='{style}' d='M{X(x)} {Y(value)}H{X(x + width)}'/>");
        else
            page.Add($"<path class='{style}' d='M{X(x + width / 2) - 2} {Y(value)}h4l-2 {-3 * Math.Sign(value)}z'/>");
    }

    public void Label(double x, string label) =>
        page.Add($"<text x='{X(x)}' y='{Bottom + 17}' text-anchor='middle'>{label}</text>");

    public void LabelRoundFigures(double unitsPerX = 1)
    {
        double step = RoundStep(xEnd * unitsPerX);
        for (int tick = 0; tick * step <= 0.98 * xEnd * unitsPerX; tick++)
            Label(tick * step / unitsPerX, Tick(tick * step));
    }

    public void Close(string xTitle) =>
        page.Add($"<text x='{(Left + Right) / 2}' y='{Height - 4}' text-anchor='middle'>{xTitle}</text></svg>");

    /// <summary>1, 2 or 5 times a power of ten, such that about five steps cover the span.</summary>
    private static double RoundStep(double span)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(span / 5)));
        return power * (span / 5 / power) switch { < 1.5 => 1, < 3.5 => 2, < 7.5 => 5, _ => 10 };
    }

    private static string Tick(double value) =>
        (value + 0.0).ToString(Math.Abs(value) < 1e7 ? "#,0.####" : "0.#e0", CultureInfo.InvariantCulture);

    private double X(double x) => Left + (Right - Left) * x / xEnd;

    private double Y(double value) =>
        Bottom - (Bottom - Top) * (Math.Clamp(value, yLow, yHigh) - yLow) / (yHigh - yLow);
}
