namespace Spanflow.Tests.Support;

/// <summary>
/// Hears progress at once on the solving thread, where <see cref="Progress{T}"/> would post it for later.
/// </summary>
internal sealed class Listener(Action<DispatchProgress> hear) : IProgress<DispatchProgress>
{
    public void Report(DispatchProgress value) => hear(value);
}
