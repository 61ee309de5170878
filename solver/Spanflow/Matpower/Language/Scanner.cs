using System.Globalization;
using System.Text;

namespace Spanflow.Matpower;

/// <summary>A position in UTF-8 text. It passes over what means nothing: blanks, comments and continuations.</summary>
internal sealed class Scanner(byte[] bytes)
{
    private const int LongestQuote = 40;

    private int spaceEnd = -1;

    public byte[] Bytes { get; } = bytes;

    public int Position { get; set; }

    public int Line { get; set; } = 1;

    /// <summary>The line of a block comment that runs to the end of the file, or 0.</summary>
    public int OpenCommentLine { get; private set; }

    public bool AtEnd => Position >= Bytes.Length;

    /// <summary>Whether blanks end here. Between brackets that tells <c>[1 -2]</c> from <c>[1-2]</c>.</summary>
    public bool AfterSpace => Position == spaceEnd;

    public bool AtStatementEnd => AtEnd || Peek() is '\n' or ';' or ',';

    /// <summary>A byte ahead as a character, or 0 outside the text.</summary>
    public char Peek(int ahead = 0) =>
        (uint)(Position + ahead) < (uint)Bytes.Length ? (char)Bytes[Position + ahead] : '\0';

    public bool Take(char wanted)
    {
        if (Peek() != wanted)
            return false;
        Position++;
        if (wanted == '\n')
            Line++;
        return true;
    }

    public void Expect(char wanted)
    {
        if (!Take(wanted))
            throw Unexpected($"'{wanted}'");
    }

    /// <summary>Reads a name, or nothing if none starts here.</summary>
    public string? TakeName()
    {
        if (!char.IsAsciiLetter(Peek()) && Peek() != '_')
            return null;
        int start = Position;
        while (IsNamePart(Peek()))
            Position++;
        if (Position - start > byte.MaxValue)
            throw ScriptException.TooLarge($"a name is longer than {byte.MaxValue} characters; shorten it.");
        return Encoding.UTF8.GetString(Bytes, start, Position - start);
    }

    public static bool IsNamePart(char letter) => char.IsAsciiLetterOrDigit(letter) || letter == '_';

    public void SkipSpace(bool acrossLines = false)
    {
        int start = Position;
        while (true)
        {
            SkipBlanks();
            if (Peek() is '%' or '#')
                SkipComment();
            else if (IsContinuation(0))
                SkipContinuation();
            else if (!acrossLines || !Take('\n'))
                break;
        }

        if (Position > start)
            spaceEnd = Position;
    }

    public bool IsSpace(int ahead) => BlankLength(Position + ahead) > 0;

    /// <summary>The error for whatever stands here, in place of <paramref name="wanted"/>.</summary>
    public ScriptException Unexpected(string wanted) =>
        ScriptException.Syntax($"found {Found()} where {wanted} should be; correct the line.");

    private string Found()
    {
        if (AtEnd || Peek() == '\n')
            return AtEnd ? "the end of the file" : "the end of the line";
        if (Peek() is < ' ' or > '~')
        {
            Rune.DecodeFromUtf8(Bytes.AsSpan(Position), out Rune letter, out _);
            string code = "U+" + letter.Value.ToString("X4", CultureInfo.InvariantCulture);
            return Rune.IsLetter(letter) || Rune.IsPunctuation(letter) || Rune.IsSymbol(letter)
                ? $"'{letter}' ({code})"
                : $"the character {code}";
        }

        int length = 1;
        while (length < LongestQuote && Peek(length) is > ' ' and <= '~' and not (';' or ',' or ']'))
            length++;
        return $"'{Encoding.UTF8.GetString(Bytes, Position, length)}'";
    }

    private bool IsContinuation(int ahead) => Peek(ahead) == '.' && Peek(ahead + 1) == '.' && Peek(ahead + 2) == '.';

    /// <summary>
    /// The bytes of the blank at a position, if one is there. Pasted text brings no-break spaces and marks.
    /// </summary>
    private int BlankLength(int position) => NumberText.At(Bytes, position) switch
    {
        ' ' or '\t' or '\r' or '\f' or '\v' => 1,
        <= '~' => 0,
        _ => WideBlankLength(Bytes.AsSpan(position)),
    };

    private static int WideBlankLength(ReadOnlySpan<byte> text) => text switch
    {
        [0xC2, 0xA0, ..] => 2,
        [0xE2, 0x80, <= 0x8B or 0xAF, ..] or [0xE3, 0x80, 0x80, ..] or [0xEF, 0xBB, 0xBF, ..] => 3,
        _ => 0,
    };

    private void SkipBlanks() => Position = PastBlanks(Position);

    private void SkipToLineEnd()
    {
        int length = Bytes.AsSpan(Position).IndexOf((byte)'\n');
        Position = length < 0 ? Bytes.Length : Position + length;
    }

    /// <summary>A continued line goes on past any lines that hold only a comment.</summary>
    private void SkipContinuation()
    {
        do
        {
            SkipComment();
            Take('\n');
            SkipBlanks();
        }
        while (Peek() is '%' or '#');
    }

    /// <summary>
    /// Goes to the end of this line or, from a <c>%{</c> alone on it, of the line that closes the block.
    /// </summary>
    private void SkipComment()
    {
        int firstLine = Line;
        int depth = IsBlockMark('{') && StartsLine() ? 1 : 0;
        SkipToLineEnd();
        while (depth > 0 && Take('\n'))
        {
            SkipBlanks();
            depth += IsBlockMark('{') ? 1 : IsBlockMark('}') ? -1 : 0;
            SkipToLineEnd();
        }

        if (depth > 0)
            OpenCommentLine = firstLine;
    }

    private bool IsBlockMark(char brace)
    {
        if (Peek() is not ('%' or '#') || Peek(1) != brace)
            return false;
        int end = PastBlanks(Position + 2);
        return end == Bytes.Length || Bytes[end] == '\n';
    }

    private bool StartsLine() => PastBlanks(Bytes.AsSpan(0, Position).LastIndexOf((byte)'\n') + 1) == Position;

    private int PastBlanks(int position)
    {
        while (BlankLength(position) is > 0 and int length)
            position += length;
        return position;
    }
}
