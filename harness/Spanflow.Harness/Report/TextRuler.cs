using OxyPlot;

namespace Spanflow.Harness.Report;

/// <summary>
/// Measures text generously, since the reader's font is unknown and a legend is clipped to its measure. OxyPlot's
/// exporter takes a whole render context for this, and asks it for nothing else.
/// </summary>
internal sealed class TextRuler() : PdfRenderContext(1, 1, OxyColors.White)
{
    // In ems, for the widest of the common sans-serif fonts.
    private const double CharacterWidth = 0.62;
    private const double LineHeight = 1.2;

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        new(CharacterWidth * fontSize * text.Length, LineHeight * fontSize);
}
