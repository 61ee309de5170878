using System.Diagnostics;

namespace Spanflow.Cli.Summary;

/// <summary>One line, redrawn in place, that appears once a solve is slow and is wiped when it ends.</summary>
internal sealed class ProgressLine : IProgress<DispatchProgress>, IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan Redraw = TimeSpan.FromSeconds(0.1);

    private readonly long start = Stopwatch.GetTimestamp();
    private readonly Lock gate = new();
    private readonly TextWriter screen;
    private readonly Timer timer;
    private DispatchProgress latest;
    private int drawnWidth;
    private bool isDone;

    public ProgressLine(TextWriter screen)
    {
        this.screen = screen;
        timer = new Timer(_ => Draw(), null, Patience, Redraw);
    }

    public void Report(DispatchProgress value)
    {
        lock (gate)
            latest = value;
    }

    public void Dispose()
    {
        timer.Dispose();
        lock (gate)
        {
            isDone = true;
            if (drawnWidth > 0)
                screen.Write($"\r{new string(' ', drawnWidth)}\r");
        }
    }

    private void Draw()
    {
        lock (gate)
        {
            if (isDone)
                return;
            string steps = latest.Steps > 0 ? $", {Figure.Count(latest.Steps, "step", "steps")}" : "";
            string line = $"{Figure.Fixed(Stopwatch.GetElapsedTime(start).TotalSeconds)} s: {latest.Stage}{steps}";
            drawnWidth = Math.Max(drawnWidth, line.Length);
            screen.Write('\r' + line.PadRight(drawnWidth));
        }
    }
}
