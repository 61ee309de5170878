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

    public void Bar(string style, double x, double width, double from, double to)
    {
        (double top, double bottom) = (Y(Math.Max(from, to)), Y(Math.Min(from, to)));
        if (X(width) - Left >= 0.05 && bottom - top >= 0.05)
            page.Add($"<path class='{style}' d='M{X(x)} {top}H{X(x + width)}V{bottom}H{X(x)}z'/>");
    }

    /// <summary>A level line, which is left out if it lies off the chart.</summary>
    public void Level(string style, double x, double width, double value)
    {
        if (value >= yLow && value <= yHigh)
            page.Add($"<path class='{style}' d='M{X(x)} {Y(value)}H{X(x + width)}'/>");
    }

    public void Label(double x, string label) =>
        page.Add($"<text x='{X(x)}' y='{Bottom + 15}' text-anchor='middle'>{label}</text>");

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
