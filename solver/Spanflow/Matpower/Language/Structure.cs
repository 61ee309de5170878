namespace Spanflow.Matpower;

/// <summary>A struct, or the variables of the file.</summary>
internal sealed class Structure : Value
{
    public Dictionary<string, Value> Fields { get; } = [];

    public override long Size => Overhead + Fields.Sum(entry => entry.Key.Length / 4 + entry.Value.Size);

    public override string Description => "a struct";

    public Value? Find(string name) => Fields.TryGetValue(name, out Value? value) ? value : null;
}
