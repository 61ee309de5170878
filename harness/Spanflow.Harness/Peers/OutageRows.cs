using Spanflow.Certification;
using Spanflow.Harness.Nodal;

namespace Spanflow.Harness.Peers;

/// <summary>
/// Gives a model its N-1 rows round by round: for each overloaded branch, the row of its worst outage.
/// </summary>
internal sealed class OutageRows(NetworkModel model)
{
    // A tenth of the certificate's tolerance.
    private const double ViolationMw = 1e-6;

    private readonly NodalNetwork network = model.Network;
    private readonly PowerFlow powerFlow = new(model.Network);
    private readonly Certifier screening = new(model.Network.Options with { Threads = null });
    private readonly Dictionary<int, int> lineOfRow =
        model.Network.Lines.Index().ToDictionary(line => line.Item.Branch + 1, line => line.Index);

    private readonly Dictionary<int, Affine> overloads = [];
    private readonly HashSet<(int Line, int Outage, int Direction)> present = [];

    /// <summary>Screens a solution and adds the rows that it violates.</summary>
    /// <returns>The result with its overloads if no row was missing, else null.</returns>
    public DispatchResult? Enforce(double[] values)
    {
        PeerDispatch dispatch = model.Dispatch(values);
        var worst = screening.WorstOutages(network.Case, dispatch.ToResult());
        List<(int Line, int Outage, int Direction)> missing = [];
        foreach (var (index, line) in network.Lines.Index())
        {
            if (worst[line.Branch] is not var (outageRow, flowMw))
                continue;
            double allowed = line.EmergencyLimit + overloads.GetValueOrDefault(index, Affine.Zero).At(values);
            var row = (index, lineOfRow[outageRow], Math.Sign(flowMw));
            if (Math.Abs(flowMw) > allowed * network.Case.BaseMva + ViolationMw && present.Add(row))
                missing.Add(row);
        }

        foreach (var rows in missing.GroupBy(row => row.Outage))
        {
            double[] shares = powerFlow.OutageFactors(rows.Key);
            foreach (var (line, outage, direction) in rows)
                AddRow(line, direction * (model.Flows[line] + shares[line] * model.Flows[outage]));
        }

        return missing.Count == 0 ? dispatch.ToResult(worst) : null;
    }

    private void AddRow(int line, Affine flowAfterOutage)
    {
        if (!overloads.TryGetValue(line, out Affine? overload))
        {
            double penalty = network.Options.OverloadPenalty * network.Case.BaseMva;
            overload = overloads[line] = model.Problem.AddColumn(new Column(0, double.PositiveInfinity, penalty));
        }

        model.Problem.AddRow(double.NegativeInfinity, flowAfterOutage - overload, network.Lines[line].EmergencyLimit);
    }
}
