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
