namespace Spanflow.Matpower;

/// <summary>A binary operator, with how tightly it binds.</summary>
internal sealed record Operator(string Symbol, int Precedence)
{
    public const int RangePrecedence = 6;

    /// <summary>Signs and <c>~</c> bind tighter than products and looser than powers: <c>-2^2</c> is -4.</summary>
    public const int SignPrecedence = 9;

    public const int PowerPrecedence = 10;

    /// <summary>Longer symbols stand before those that they start with.</summary>
    private static readonly Operator[] All =
    [
        new("||", 1), new("&&", 2), new("|", 3), new("&", 4),
        new("==", 5), new("~=", 5), new("!=", 5), new("<=", 5), new(">=", 5), new("<", 5), new(">", 5),
        new(":", RangePrecedence), new("+", 7), new("-", 7),
        new("*", 8), new("/", 8), new("\\", 8), new(".*", 8), new("./", 8), new(".\\", 8),
        new("^", PowerPrecedence), new(".^", PowerPrecedence),
    ];

    /// <summary>The operator at the scanner, if one is there.</summary>
    public static Operator? Peek(Scanner scanner)
    {
        char first = scanner.Peek();
        if (first is ';' or ',' or '\n' or ')' or ']' or '}' || Scanner.IsNamePart(first))
            return null;
        foreach (Operator candidate in All)
        {
            string symbol = candidate.Symbol;
            if (symbol[0] == first && (symbol.Length == 1 || symbol[1] == scanner.Peek(1)))
                return candidate;
        }

        return null;
    }
}
