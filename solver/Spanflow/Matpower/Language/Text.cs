namespace Spanflow.Matpower;

/// <summary>A row of characters.</summary>
internal sealed class Text(string content) : Value
{
    public string Content { get; } = content;

    public override long Size => Overhead + Content.Length / 4;

    public override string Description => "text";
}
