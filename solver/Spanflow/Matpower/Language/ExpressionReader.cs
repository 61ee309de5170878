namespace Spanflow.Matpower;

/// <summary>Evaluates an expression as it reads it, by precedence climbing. No syntax tree is built.</summary>
internal sealed class ExpressionReader
{
    /// <summary>No function takes more; it bounds the memory of a call.</summary>
    private const int MostArguments = 1000;

    private readonly Scanner scanner;
    private readonly Workspace workspace;
    private readonly QuotedText quotes;
    private readonly Functions functions;
    private Surroundings surroundings;

    /// <summary>What <c>end</c> stands for in the index being read; negative outside any.</summary>
    private int end;

    public ExpressionReader(Scanner scanner, Workspace workspace, QuotedText quotes)
    {
        (this.scanner, this.workspace, this.quotes) = (scanner, workspace, quotes);
        Arithmetic = new Arithmetic(workspace);
        Indexing = new Indexing(workspace);
        functions = new Functions(workspace, Arithmetic);
    }

    /// <summary>Between parentheses a line end is a blank; in a list a blank can part two elements.</summary>
    private enum Surroundings
    {
        Statement,
        Parentheses,
        List,
    }

    public Arithmetic Arithmetic { get; }

    public Indexing Indexing { get; }

    /// <summary>The name being assigned to, for messages.</summary>
    public string Subject { get; set; } = "";

    /// <summary>How deep the reader is, or was when it met a fault.</summary>
    public int Depth { get; private set; }

    public void BeginStatement() => (surroundings, end, Depth, Subject) = (Surroundings.Statement, -1, 0, "bracketed");

    public Value Read() => ReadAbove(0);

    public Value ReadElement() => ReadIn(Surroundings.List);

    /// <summary>
    /// Reads the bracketed indices of <paramref name="indexed"/>, or a function's arguments if that is null.
    /// </summary>
    public List<Value> ReadArguments(Value? indexed)
    {
        char close = scanner.Peek() == '(' ? ')' : '}';
        int outerEnd = end;
        List<Value> arguments = [];
        scanner.Position++;
        for (scanner.SkipSpace(acrossLines: true); !scanner.Take(close); scanner.SkipSpace(acrossLines: true))
        {
            if (arguments.Count > 0 && !scanner.Take(','))
                throw scanner.Unexpected($"',' or '{close}'");
            if (arguments.Count == MostArguments)
                throw ScriptException.Unsupported("a call with over a thousand arguments");
            if (indexed is not null)
                end = Extent(indexed, arguments.Count, close);
            scanner.SkipSpace(acrossLines: true);
            arguments.Add(scanner.Take(':') ? new Text(":") : ReadIn(Surroundings.Parentheses));
        }

        end = outerEnd;
        return arguments;
    }

    /// <summary>Reads <c>.name</c> or <c>.(text)</c>, if one follows.</summary>
    public string? ReadField()
    {
        if (scanner.Peek() != '.' || !(char.IsAsciiLetter(scanner.Peek(1)) || scanner.Peek(1) is '(' or '_'))
            return null;
        scanner.Position++;
        string name = scanner.TakeName() ?? ReadParenthesised().AsText();
        return name.Length is > 0 and <= byte.MaxValue && name.All(Scanner.IsNamePart)
            ? name
            : throw ScriptException.Unsupported("a field whose name is not a word");
    }

    /// <summary>The value of <c>end</c> in an index. In the first, that depends on whether a second follows.</summary>
    private int Extent(Value indexed, int argument, char close)
    {
        if (indexed is not Matrix table)
            return indexed is CellList list && argument == 0 ? list.Items.Count : -1;
        if (argument > 0)
            return table.Columns;
        int start = scanner.Position, line = scanner.Line;
        bool isOnly = new Skipper(scanner, quotes).IsLastArgument(close);
        workspace.Spend(scanner.Position - start);
        (scanner.Position, scanner.Line) = (start, line);
        return isOnly ? table.Count : table.Rows;
    }

    private Value ReadIn(Surroundings inner)
    {
        Surroundings outer = surroundings;
        surroundings = inner;
        Value value = ReadNested(0);
        surroundings = outer;
        return value;
    }

    private Value ReadNested(int precedence)
    {
        if (++Depth > ReadLimits.Nesting)
            throw ScriptException.TooDeep();
        Value value = ReadAbove(precedence);
        Depth--;
        return value;
    }

    /// <summary>
    /// Reads operands for as long as their operators bind tighter than <paramref name="precedence"/>.
    /// </summary>
    private Value ReadAbove(int precedence)
    {
        Value left = ReadOperand(precedence);
        while (true)
        {
            if (precedence < Operator.PowerPrecedence && TakeTranspose())
                left = left is CellList ? left : Arithmetic.Transpose(left.AsMatrix());
            else if (PeekOperator() is not { } next || next.Precedence <= precedence)
                return left;
            else
                left = ReadRightOf(left, next);
        }
    }

    private Matrix ReadRightOf(Value left, Operator next)
    {
        scanner.Position += next.Symbol.Length;
        Value right = ReadAbove(next.Precedence);
        if (next.Precedence != Operator.RangePrecedence)
            return Arithmetic.Apply(next.Symbol, left.AsMatrix(), right.AsMatrix());
        return scanner.Take(':')
            ? Arithmetic.Range(left.AsScalar(), right.AsScalar(), ReadAbove(next.Precedence).AsScalar())
            : Arithmetic.Range(left.AsScalar(), 1, right.AsScalar());
    }

    /// <summary>Whether the element of a list has ended with a blank, unless a binary operator follows.</summary>
    private bool SkipToNext()
    {
        scanner.SkipSpace(acrossLines: surroundings == Surroundings.Parentheses);
        return surroundings == Surroundings.List && scanner.AfterSpace;
    }

    private bool TakeTranspose()
    {
        if (!SkipToNext() && scanner.Take('\''))
            return true;
        return scanner.Peek(1) == '\'' && scanner.Take('.') && scanner.Take('\'');
    }

    private Operator? PeekOperator() =>
        SkipToNext() && scanner.Peek() is '+' or '-' && !scanner.IsSpace(1) ? null : Operator.Peek(scanner);

    private Value ReadOperand(int precedence)
    {
        SkipToNext();
        char first = scanner.Peek();
        if (NumberText.Starts(scanner.Bytes, scanner.Position))
            return ReadNumber();
        if (scanner.TakeName() is { } name)
            return ReadNamed(name);
        switch (first)
        {
            case '-' or '+' or '~' or '!':
                scanner.Position++;
                return Arithmetic.Apply(first, ReadNested(Math.Max(precedence, Operator.SignPrecedence)).AsMatrix());
            case '(':
                return ReadSuffixes(ReadParenthesised());
            case '[' or '{':
                return ReadSuffixes(new ListReader(scanner, workspace, this).Read());
            case '\'' or '"':
                return workspace.NewText(quotes.Read());
            case '@':
                throw ScriptException.Unsupported("a function handle");
            default:
                throw scanner.Unexpected("a value");
        }
    }

    private Matrix ReadNumber()
    {
        int start = scanner.Position;
        scanner.Position = NumberText.Read(scanner.Bytes, start, out double value);
        if (scanner.Peek() is 'i' or 'j' && !Scanner.IsNamePart(scanner.Peek(1)))
            throw ScriptException.Unsupported("a complex number");
        if (!Scanner.IsNamePart(scanner.Peek()) && !NumberText.Starts(scanner.Bytes, scanner.Position))
            return Matrix.Scalar(value);
        scanner.Position = start;
        throw scanner.Unexpected("a number");
    }

    private Value ReadParenthesised()
    {
        scanner.Position++;
        Value value = ReadIn(Surroundings.Parentheses);
        scanner.Expect(')');
        return value;
    }

    private Value ReadNamed(string name)
    {
        if (name == "end" && end >= 0)
            return Matrix.Scalar(end);
        if (workspace.Variables.Find(name) is { } variable)
            return ReadSuffixes(Unknown.Reject(variable));
        Func<List<Value>, Value> function = functions.Find(name);
        return ReadSuffixes(function(!SkipToNext() && scanner.Peek() == '(' ? ReadArguments(null) : []));
    }

    private Value ReadSuffixes(Value value)
    {
        while (!SkipToNext())
        {
            if (scanner.Peek() == '(')
                value = Indexing.Read(value.AsMatrix(), ReadArguments(value));
            else if (scanner.Peek() == '{')
                throw ScriptException.Unsupported("reading from a cell array");
            else if (ReadField() is { } field)
                value = Unknown.Reject((value as Structure)?.Find(field) ?? throw NoField(field));
            else
                break;
        }

        return value;
    }

    private static ScriptException NoField(string field) =>
        ScriptException.Mismatch($"the field '{field}' is used before it is set; set it first or correct the name.");
}
