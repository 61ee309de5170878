namespace Spanflow.Cli.Summary;

/// <summary>What sort of news a line brings. Colour repeats what the words say, and never replaces them.</summary>
internal enum Tone
{
    Plain,
    Good,
    Caution,
    Bad,
}
