using System.Text;

namespace Spanflow.Matpower;

/// <summary>Reads text between single or double quotes, in which a doubled quote stands for one.</summary>
internal sealed class QuotedText(Scanner scanner)
{
    /// <summary>
    /// The stretch last searched in vain for Octave's form. Searching it again could take quadratic time.
    /// </summary>
    private (int Start, int End) searched;

    public string Read()
    {
        int start = scanner.Position + 1;
        char quote = scanner.Peek();
        bool escapes = Skip();
        int length = scanner.Position - 1 - start;
        if (length > ReadLimits.TextLength)
            throw ScriptException.TooLarge($"a text has over {ReadLimits.TextLength:N0} characters; shorten it.");
        string content = Encoding.UTF8.GetString(scanner.Bytes, start, length);
        if (escapes)
            content = content.Replace("\\\"", "\"\"", StringComparison.Ordinal);
        return quote == '"'
            ? content.Replace("\"\"", "\"", StringComparison.Ordinal)
            : content.Replace("''", "'", StringComparison.Ordinal);
    }

    /// <summary>Passes the text that opens here, and tells whether it was written with Octave's <c>\"</c>.</summary>
    public bool Skip()
    {
        byte[] bytes = scanner.Bytes;
        int start = scanner.Position;
        int end = FindEnd(start, escapes: false);
        if (end == bytes.Length || bytes[end] == '\n')
            throw ScriptException.Syntax($"a text has no closing {(char)bytes[start]}; add it on the same line.");

        // MATLAB ends "C:\" at the second quote and Octave does not: follow Octave only if that reading ends well.
        bool inDoubt = bytes[start] == '"' && bytes.AsSpan(start..(end + 1)).IndexOf("\\\""u8) >= 0;
        if (inDoubt && !(start > searched.Start && start < searched.End))
        {
            int later = FindEnd(start, escapes: true);
            char follower = NumberText.At(bytes, later + 1);
            if (NumberText.At(bytes, later) == '"' && follower is <= ' ' or ';' or ',' or ')' or ']' or '}')
            {
                scanner.Position = later + 1;
                return true;
            }

            searched = (start, later);
        }

        scanner.Position = end + 1;
        return false;
    }

    /// <summary>The position of the closing quote, or else of the end of the line.</summary>
    private int FindEnd(int start, bool escapes)
    {
        byte[] bytes = scanner.Bytes;
        byte quote = bytes[start];
        int position = start + 1;
        for (; position < bytes.Length && bytes[position] != '\n'; position++)
        {
            char next = NumberText.At(bytes, position + 1);
            if (bytes[position] == quote && next != quote)
                break;
            if (bytes[position] == quote || (escapes && bytes[position] == '\\' && next is '"' or '\\'))
                position++;
        }

        return position;
    }
}
