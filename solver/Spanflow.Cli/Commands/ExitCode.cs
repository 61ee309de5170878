namespace Spanflow.Cli.Commands;

/// <summary>The tool's exit codes, which scripts depend on.</summary>
internal static class ExitCode
{
    public const int Success = 0;
    public const int BadInput = 1;
    public const int Infeasible = 2;
    public const int LimitOrFailed = 3;

    public static int Of(DispatchStatus status) => status switch
    {
        DispatchStatus.Optimal => Success,
        DispatchStatus.Infeasible => Infeasible,
        _ => LimitOrFailed,
    };
}
