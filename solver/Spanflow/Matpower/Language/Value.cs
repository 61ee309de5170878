namespace Spanflow.Matpower;

/// <summary>What an expression yields and a variable holds.</summary>
internal abstract class Value
{
    /// <summary>The memory of one small object with its slot in a container, counted in numbers.</summary>
    public const int Overhead = 16;

    /// <summary>Whether a variable or a container holds this object, so that a second one must take a copy.</summary>
    public bool IsHeld { get; set; }

    /// <summary>The memory that it takes, counted in numbers.</summary>
    public abstract long Size { get; }

    /// <summary>What a message calls it.</summary>
    public abstract string Description { get; }

    public Matrix AsMatrix() =>
        this as Matrix ?? throw ScriptException.Unsupported($"{Description} in place of numbers");

    public double AsScalar() => AsMatrix() is { Count: 1 } matrix
        ? matrix.Cells[0]
        : throw ScriptException.Unsupported($"{Description} in place of one number");

    public string AsText() =>
        (this as Text)?.Content ?? throw ScriptException.Unsupported($"{Description} in place of text");
}

/// <summary>A row of characters.</summary>
internal sealed class Text(string content) : Value
{
    public string Content { get; } = content;

    public override long Size => Overhead + Content.Length / 4;

    public override string Description => "text";
}

/// <summary>A cell array, kept as a flat list: a case uses them only for names.</summary>
internal sealed class CellList : Value
{
    public List<Value> Items { get; } = [];

    public override long Size => Overhead + Items.Sum(item => item.Size);

    public override string Description => "a cell array";
}

/// <summary>A struct, or the variables of the file.</summary>
internal sealed class Structure : Value
{
    public Dictionary<string, Value> Fields { get; } = [];

    public override long Size => Overhead + Fields.Sum(entry => entry.Key.Length / 4 + entry.Value.Size);

    public override string Description => "a struct";

    public Value? Find(string name) => Fields.TryGetValue(name, out Value? value) ? value : null;
}

/// <summary>Stands for a value that could not be computed. Its errors are reported only if the case needs it.</summary>
internal sealed class Unknown(IReadOnlyList<CaseError> errors) : Value
{
    public IReadOnlyList<CaseError> Errors { get; } = errors;

    public override long Size => Overhead + Errors.Sum(error => Overhead + error.Message.Length / 4L);

    public override string Description => "an unknown value";

    /// <summary>Passes a value on, or else the reason why it is unknown.</summary>
    public static Value Reject(Value value) =>
        value is Unknown unknown ? throw new ScriptException(unknown.Errors, spoilsValueOnly: true) : value;
}
