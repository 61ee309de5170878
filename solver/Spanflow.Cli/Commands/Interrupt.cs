using System.Runtime.InteropServices;

namespace Spanflow.Cli.Commands;

/// <summary>Turns Ctrl-C and SIGTERM into a cancellation, so that a command can still write what it has.</summary>
internal sealed class Interrupt : IDisposable
{
    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;

    public Interrupt() => registrations =
    [
        PosixSignalRegistration.Create(PosixSignal.SIGINT, Cancel),
        PosixSignalRegistration.Create(PosixSignal.SIGTERM, Cancel),
    ];

    public CancellationToken Token => source.Token;

    /// <summary>Waits for work that cannot be cancelled, such as a read from a pipe, until interrupted.</summary>
    /// <exception cref="OperationCanceledException">The interrupt came first.</exception>
    public static T WaitFor<T>(Func<T> work, CancellationToken interrupt) =>
        Task.Run(work, interrupt).WaitAsync(interrupt).GetAwaiter().GetResult();

    public void Dispose()
    {
        foreach (PosixSignalRegistration registration in registrations)
            registration.Dispose();
    }

    private void Cancel(PosixSignalContext signal)
    {
        // A second signal ends the process at once.
        signal.Cancel = !source.IsCancellationRequested;
        source.Cancel();
    }
}
