namespace Spanflow.Cli.Commands;

/// <summary>Bad input or usage: the tool prints each line as an error and exits with code 1.</summary>
internal sealed class UsageException(params IReadOnlyList<string> lines) : Exception(string.Join('\n', lines))
{
    public IReadOnlyList<string> Lines { get; } = lines;
}
