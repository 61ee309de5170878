using System.CommandLine;
using Spanflow.Cli.Output;

namespace Spanflow.Cli.Commands;

/// <summary>The <c>CASE</c> argument: a MATPOWER file, or <c>-</c> for standard input.</summary>
internal sealed class CaseArgument
{
    private readonly Argument<string> argument = new("CASE")
    {
        Description = "A MATPOWER case (.m or .m.gz), or - for standard input.",
    };

    public CaseArgument(Command command) => command.Add(argument);

    public string Path(ParseResult parsed) => parsed.GetRequiredValue(argument);

    /// <exception cref="InvalidCaseException">The case is refused.</exception>
    public Case Read(ParseResult parsed, Terminal terminal)
    {
        string path = Path(parsed);
        using Stream stream = InputFile.Open(path, terminal);
        return MatpowerFile.Read(stream, InputFile.Name(path));
    }
}
