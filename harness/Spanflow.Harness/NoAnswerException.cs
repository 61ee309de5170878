namespace Spanflow.Harness;

/// <summary>A solver gave no answer that counts. The report shows the status in place of a time.</summary>
internal sealed class NoAnswerException(string status, string detail) : Exception(detail)
{
    public const string TimeOut = "time-out";
    public const string Failed = "failed";
    public const string Infeasible = "infeasible";
    public const string Inaccurate = "inaccurate";

    public string Status { get; } = status;
}
