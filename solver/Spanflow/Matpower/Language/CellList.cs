namespace Spanflow.Matpower;

/// <summary>A cell array, kept as a flat list: a case uses them only for names.</summary>
internal sealed class CellList : Value
{
    public List<Value> Items { get; } = [];

    public override long Size => Overhead + Items.Sum(item => item.Size);

    public override string Description => "a cell array";
}
