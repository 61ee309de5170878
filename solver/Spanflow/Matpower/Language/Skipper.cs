namespace Spanflow.Matpower;

/// <summary>Passes over code without evaluating it, minding only quotes, comments, brackets and blocks.</summary>
internal sealed class Skipper(Scanner scanner, QuotedText quotes)
{
    /// <summary>Passes the rest of a statement whose value is not needed. Code that it would run is refused.</summary>
    public void SkipStatement()
    {
        bool afterValue = false;
        for (scanner.SkipSpace(); !scanner.AtStatementEnd; scanner.SkipSpace())
            SkipPiece(ref afterValue, isLive: true, depth: 0, inList: false);
    }

    /// <summary>Passes the brackets that open here.</summary>
    public void SkipBrackets() => SkipBrackets(isLive: false, depth: 1);

    /// <summary>Passes one index or argument, and tells whether <paramref name="close"/> follows it.</summary>
    public bool IsLastArgument(char close)
    {
        bool afterValue = false;
        for (scanner.SkipSpace(); scanner.Peek() is not ('\0' or ',' or ';' or ')' or '}'); scanner.SkipSpace())
            SkipPiece(ref afterValue, isLive: false, depth: 1, inList: false);
        return scanner.Peek() == close;
    }

    /// <summary>
    /// Passes a block that is not taken, and returns the word that ends it: <c>end</c> or its like, <c>else</c> or
    /// <c>elseif</c>; null at the end of the file.
    /// </summary>
    public string? SkipBlock()
    {
        bool afterValue = false;
        int depth = 0;
        for (scanner.SkipSpace(); !scanner.AtEnd; scanner.SkipSpace())
        {
            if (SkipPiece(ref afterValue, isLive: false, depth: 0, inList: false) is not { } word)
                continue;
            if (depth == 0 && (Keywords.ClosesBlock(word) || word is "else" or "elseif"))
                return word;
            depth += Keywords.OpensBlock(word) ? 1 : Keywords.ClosesBlock(word) ? -1 : 0;
            if (depth > ReadLimits.Nesting)
                throw ScriptException.TooDeep();
        }

        return null;
    }

    /// <summary>Passes a word, a text, a bracketed part or one character, and returns it if it is a word.</summary>
    private string? SkipPiece(ref bool afterValue, bool isLive, int depth, bool inList)
    {
        char first = scanner.Peek();
        bool isField = scanner.Peek(-1) == '.';
        if (scanner.TakeName() is { } word)
        {
            if (isLive && !isField && Keywords.RunsCode(word))
                throw ScriptException.Unsupported($"'{word}', which runs other code,");
            afterValue = isField || inList || depth > 0 || !(Keywords.IsReserved(word) || Keywords.OnlyPrints(word));
            return isField ? null : word;
        }

        bool transposes = afterValue && !(inList && scanner.AfterSpace);
        afterValue = first is '(' or '[' or '{' or '"' or '\'' or '.' || char.IsAsciiDigit(first);
        if (first is '(' or '[' or '{')
            SkipBrackets(isLive, depth + 1);
        else if (first == '"' || (first == '\'' && !transposes))
            quotes.Skip();
        else if (first is ')' or ']' or '}')
            throw ScriptException.Syntax($"this '{first}' closes nothing; remove it or add its opening bracket.");
        else
            scanner.Take(first);
        return null;
    }

    private void SkipBrackets(bool isLive, int depth)
    {
        if (depth > ReadLimits.Nesting)
            throw ScriptException.TooDeep();
        (char open, int line) = (scanner.Peek(), scanner.Line);
        char close = open switch { '(' => ')', '[' => ']', _ => '}' };
        bool afterValue = false;
        scanner.Position++;
        for (scanner.SkipSpace(); !scanner.Take(close); scanner.SkipSpace())
        {
            if (scanner.AtEnd)
                throw ScriptException.Syntax($"this '{open}' is never closed; add its '{close}'.", line);
            SkipPiece(ref afterValue, isLive, depth, inList: open != '(');
        }
    }
}
