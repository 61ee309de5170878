using System.CommandLine;
using Spanflow.Certification;
using Spanflow.Cli.Json;
using Spanflow.Cli.Output;
using Spanflow.Cli.Summary;

namespace Spanflow.Cli.Commands;

/// <summary><c>spanflow verify</c>: runs the certificate on a stored result, trusting nothing that it claims.</summary>
internal static class VerifyCommand
{
    public static Command Create(Terminal terminal, CancellationToken interrupt)
    {
        var command = new Command("verify", "Check a stored result against its case, without solving.");
        var caseFile = new CaseArgument(command);
        var resultFile = new Argument<string>("RESULT")
        {
            Description = "What solve --json wrote, or - for standard input.",
        };
        command.Add(resultFile);
        command.SetAction(parsed =>
        {
            (string casePath, string resultPath) = (caseFile.Path(parsed), parsed.GetRequiredValue(resultFile));
            if (casePath == "-" && resultPath == "-")
                throw new UsageException("CASE and RESULT cannot both be standard input. Give one of them as a file.");
            Case grid = InputFile.Await(casePath, () => caseFile.Read(parsed, terminal), interrupt);
            using Stream stream = InputFile.Open(resultPath, terminal);
            DispatchResult result = InputFile.Await(
                resultPath, () => ResultReader.Read(stream, InputFile.Name(resultPath), grid), interrupt);
            return Verify(grid, result, terminal, interrupt);
        });
        return command;
    }

    private static int Verify(Case grid, DispatchResult result, Terminal terminal, CancellationToken interrupt)
    {
        var screen = new Screen(terminal.UsesColor);
        Certificate? certificate = result.Status == DispatchStatus.Optimal
            ? new Certifier(result.Options).Check(grid, result, interrupt)
            : null;
        if (certificate is null)
        {
            screen.Fact("Certificate", $"not run: the stored status is {Words.Status[result.Status]}", Tone.Bad);
            screen.Fact("", "Only an optimal result can be verified. Solve the case again to check this one.");
        }
        else
        {
            Describe(screen, certificate, result);
        }

        terminal.Print(screen.ToString());
        return certificate is { Holds: true } ? ExitCode.Success : ExitCode.LimitOrFailed;
    }

    private static void Describe(Screen screen, Certificate certificate, DispatchResult result)
    {
        string optimum = result.IsLocalOptimum ? "a local optimum" : "optimal";
        if (certificate.Holds)
            screen.Fact("Certificate", $"holds: the dispatch is {optimum}", Tone.Good);
        else
            screen.Fact("Certificate", "fails: this is not a certified optimum of the case", Tone.Bad);
        screen.Fact("Options", Wording.Flags(result.Options));
        screen.Fact("Objective", $"{Figure.Fixed(result.Objective)} $/h");
        foreach (string failure in certificate.Failures)
            screen.Fact("Failure", failure);
        screen.Heading("Largest residuals");
        foreach ((string check, string residual) in Wording.Residuals(certificate))
            screen.Line($"  {check,-34}{residual}");
    }
}
