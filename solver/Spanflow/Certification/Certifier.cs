#pragma warning disable CS9113, CA1822, IDE0060
namespace Spanflow.Certification;

/// <summary>Checks results. It keeps its own factors for as long as the cases it is given have the same network.</summary>
internal sealed class Certifier(DispatchOptions options)
{
    public Certificate Check(Case grid, DispatchResult result, CancellationToken cancellationToken = default) =>
        throw new NotImplementedException();

    /// <summary>For each branch row, the outage that loads it most and its flow then; null where there is none.</summary>
    public (int Outage, double FlowMw)?[] WorstOutages(Case grid, DispatchResult result) =>
        throw new NotImplementedException();
}
