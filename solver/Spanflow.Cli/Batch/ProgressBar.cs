using System.Diagnostics;

namespace Spanflow.Cli.Batch;

/// <summary>Words a batch's progress as a bar, for the tool's progress line. Any thread may advance it.</summary>
internal sealed class ProgressBar
{
    private const int Width = 24;

    /// <summary>Solves may come every few microseconds, and the line is drawn ten times a second.</summary>
    private const int QuietMs = 50;

    private readonly long start = Stopwatch.GetTimestamp();
    private readonly IProgress<DispatchProgress> line;
    private readonly int kept;
    private readonly int total;
    private int done;
    private long quietUntilMs;

    public ProgressBar(IProgress<DispatchProgress> line, int kept, int total)
    {
        (this.line, this.kept, this.total, done) = (line, kept, total, kept);
        Report(kept);
    }

    /// <summary>The time left goes by this run's pace: scenarios kept from an earlier one took it no time.</summary>
    public static string Text(int done, int kept, int total, TimeSpan elapsed)
    {
        string bar = new string('#', (int)((long)Width * done / Math.Max(total, 1))).PadRight(Width, '.');
        string left = done == kept ? "" : (elapsed.TotalSeconds * (total - done) / (done - kept)) switch
        {
            < 100 and var seconds => $", {Math.Ceiling(seconds)} s left",
            < 6000 and var seconds => $", {Math.Round(seconds / 60)} min left",
            var seconds => $", {Math.Round(seconds / 3600)} h left",
        };
        return $"[{bar}] {done} of {total}{left}";
    }

    public void Advance()
    {
        int count = Interlocked.Increment(ref done);
        if (Environment.TickCount64 < Volatile.Read(ref quietUntilMs))
            return;
        Volatile.Write(ref quietUntilMs, Environment.TickCount64 + QuietMs);
        Report(count);
    }

    private void Report(int count) =>
        line.Report(new DispatchProgress(Text(count, kept, total, Stopwatch.GetElapsedTime(start)), 0, default));
}
