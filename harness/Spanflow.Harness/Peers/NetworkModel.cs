using Spanflow.Harness.Nodal;

namespace Spanflow.Harness.Peers;

/// <summary>The dispatch of the intact network, written out in full for a general solver.</summary>
internal sealed class NetworkModel
{
    private readonly int[] balanceRow;

    public NetworkModel(NodalNetwork network, Formulation formulation)
    {
        Network = network;
        Offers = new Offers(Problem, network);
        Flows = (network.Options.EnforceKvl, formulation) switch
        {
            (false, _) => [.. network.Lines.Select(AddFlow)],
            (_, Formulation.Loops) => AddFlowsOnLoops(),
            _ => AddFlowsOnAngles(eliminateFlows: formulation == Formulation.Angles),
        };
        balanceRow = [.. Enumerable.Range(0, network.BusCount).Select(AddBalance)];
        double lossCost = network.Options.LossWeight * network.Case.BaseMva;
        Problem.SquareCosts.AddRange(Losses(Enumerable.Range(0, Flows.Length), lossCost));
    }

    public NodalNetwork Network { get; }

    public Problem Problem { get; } = new();

    public Offers Offers { get; }

    public Affine[] Flows { get; }

    public PeerDispatch Dispatch(double[] values) =>
        new(Network, Offers, values, Array.ConvertAll(Flows, flow => flow.At(values)));

    /// <summary>The balance rows with their right-hand sides once every load is multiplied by a factor.</summary>
    public (int[] Rows, double[] Sides) BalancesAt(double loadScale)
    {
        Case grid = Network.Case;
        int[] buses = [.. Enumerable.Range(0, Network.BusCount).Where(bus => balanceRow[bus] >= 0)];
        var sides = buses.Select(
            bus => Problem.Rows[balanceRow[bus]].Lower + (loadScale - 1) * grid.Buses[bus].LoadMw / grid.BaseMva);
        return ([.. buses.Select(bus => balanceRow[bus])], [.. sides]);
    }

    private Affine AddFlow(Line line) => Problem.AddColumn(new Column(line.MinFlow, line.MaxFlow));

    private Affine[] AddFlowsOnLoops()
    {
        Line[] lines = Network.Lines;
        Affine[] flows = [.. lines.Select(AddFlow)];
        foreach (var loop in new ShortLoops(Network).Find())
        {
            Affine drop =
                Affine.Sum(loop.ConvertAll(step => step.Sign * AngleDrop(lines[step.Line], flows[step.Line])));
            Problem.AddRow(0, InUnitsOfFlow(drop, loop.Max(step => Math.Abs(lines[step.Line].Impedance))), 0);
        }

        return flows;
    }

    private Affine[] AddFlowsOnAngles(bool eliminateFlows)
    {
        Affine[] angles =
            [.. Network.Reference.Select((root, bus) => root == bus ? Affine.Zero : Problem.AddFreeColumn())];
        return Array.ConvertAll(Network.Lines, line =>
        {
            Affine across = angles[line.From] - angles[line.To];
            if (eliminateFlows && !line.IsTie)
            {
                Affine implied = InUnitsOfFlow(across - line.Shift, line.Impedance);
                if (line.IsLimited)
                    Problem.AddRow(line.MinFlow, implied, line.MaxFlow);
                return implied;
            }

            Affine flow = AddFlow(line);
            Problem.AddRow(0, InUnitsOfFlow(AngleDrop(line, flow) - across, line.Impedance), 0);
            return flow;
        });
    }

    private static Affine AngleDrop(Line line, Affine flow) => line.Impedance * flow + new Affine([], line.Shift);

    // A solver's tolerance on such a row then means the same as its tolerance on a flow.
    private static Affine InUnitsOfFlow(Affine angle, double impedance) =>
        impedance == 0 ? angle : 1 / impedance * angle;

    private int AddBalance(int bus)
    {
        int[] lines = [.. Network.LinesAt[bus]];
        var inflows = lines
            .Where(line => Network.Lines[line].From != Network.Lines[line].To)
            .Select(line => (Network.Lines[line].To == bus ? 1 : -1) * Flows[line]);
        Affine surplus = Affine.Sum([Offers.Injections[bus], .. inflows]);
        if (surplus is { Terms: [], Constant: 0 })
            return -1;
        Problem.AddRow(0, surplus, 0, [.. Losses(lines, -0.5)]);
        return Problem.Rows.Count - 1;
    }

    private IEnumerable<Square> Losses(IEnumerable<int> lines, double weight) => lines
        .Select(line => new Square(weight * Network.Lines[line].LossFactor, Flows[line]))
        .Where(square => square.Weight != 0);
}
