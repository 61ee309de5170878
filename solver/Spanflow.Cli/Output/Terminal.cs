using System.Text;

namespace Spanflow.Cli.Output;

/// <summary>The three standard streams, and what is known of the screen behind them.</summary>
internal sealed class Terminal(Stream input, Stream output, Stream error, Encoding? screen = null)
{
    public static readonly Encoding Utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

    public Stream Input { get; } = input;

    /// <summary>Standard output as bytes.</summary>
    public Stream Output { get; } = output;

    public TextWriter Out { get; } = new StreamWriter(output, screen ?? Utf8) { AutoFlush = true };

    public TextWriter Error { get; } = new StreamWriter(error, screen ?? Utf8) { AutoFlush = true };

    /// <summary>Whether standard output takes colour codes.</summary>
    public bool UsesColor { get; init; }

    /// <summary>Whether standard error is a screen, on which a line can be redrawn after a carriage return.</summary>
    public bool ShowsProgress { get; init; }

    public static Terminal Open()
    {
        static bool IsSet(string variable) => Environment.GetEnvironmentVariable(variable) is { Length: > 0 };

        // A Windows console has a code page of its own, and outside Windows Terminal it may print colour codes as text.
        bool isWindowsConsole = OperatingSystem.IsWindows() && !Console.IsOutputRedirected;
        bool isDumb = Environment.GetEnvironmentVariable("TERM") == "dumb";
        return new Terminal(
            Console.OpenStandardInput(),
            Console.OpenStandardOutput(),
            Console.OpenStandardError(),
            isWindowsConsole ? Console.OutputEncoding : null)
        {
            UsesColor = !Console.IsOutputRedirected && !isDumb && !IsSet("NO_COLOR")
                && (!isWindowsConsole || IsSet("WT_SESSION")),
            ShowsProgress = !Console.IsErrorRedirected && !isDumb,
        };
    }

    public static bool IsStandardOutput(string? path) => path is "-" or "/dev/stdout" or "/dev/fd/1";

    /// <summary>Replaces the characters that would move the cursor, change the colours or reverse the line.</summary>
    public static string Printable(string text)
    {
        char[] characters = text.ToCharArray();
        foreach (ref char character in characters.AsSpan())
        {
            if (char.IsControl(character)
                || character is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069'))
            {
                character = '?';
            }
        }

        return new string(characters);
    }

    /// <summary>Writes a file, or standard output where the path names that.</summary>
    public void WriteFile(string path, Action<Stream> write)
    {
        if (IsStandardOutput(path))
            ToStandardOutput(() => write(Output));
        else
            AtomicFile.Write(path, write);
    }

    public void Print(string text) => ToStandardOutput(() => Out.Write(text));

    public void Warn(string message) => Error.WriteLine("warning: " + Printable(message));

    public void Fail(string message) => Error.WriteLine("error: " + Printable(message));

    private static void ToStandardOutput(Action write)
    {
        try
        {
            write();
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"Standard output cannot be written. {cause.Message}", cause);
        }
    }
}
