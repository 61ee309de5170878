using System.Text;

namespace Spanflow.Cli.Output;

/// <summary>The three standard streams, and what is known of the screen behind them.</summary>
internal sealed class Terminal(Stream input, Stream output, Stream error)
{
    public static readonly Encoding Utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

    public Stream Input { get; } = input;

    /// <summary>Standard output as bytes.</summary>
    public Stream Output { get; } = output;

    public TextWriter Out { get; } = new StreamWriter(output, Utf8) { AutoFlush = true };

    public TextWriter Error { get; } = new StreamWriter(error, Utf8) { AutoFlush = true };

    /// <summary>Whether standard output takes colour codes.</summary>
    public bool UsesColor { get; init; }

    /// <summary>Whether standard error is a screen, on which a line can be redrawn after a carriage return.</summary>
    public bool ShowsProgress { get; init; }

    public static Terminal Open()
    {
        bool capable = Environment.GetEnvironmentVariable("TERM") != "dumb";
        return new Terminal(Console.OpenStandardInput(), Console.OpenStandardOutput(), Console.OpenStandardError())
        {
            UsesColor = capable && !Console.IsOutputRedirected
                && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR")),
            ShowsProgress = capable && !Console.IsErrorRedirected,
        };
    }

    /// <summary>Replaces the characters that would move the cursor, change the colours or reverse the line.</summary>
    public static string Printable(string text)
    {
        char[] characters = text.ToCharArray();
        foreach (ref char character in characters.AsSpan())
        {
            if (char.IsControl(character) || character is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069'))
                character = '?';
        }

        return new string(characters);
    }

    public void Warn(string message) => Error.WriteLine("warning: " + Printable(message));

    public void Fail(string message) => Error.WriteLine("error: " + Printable(message));
}
