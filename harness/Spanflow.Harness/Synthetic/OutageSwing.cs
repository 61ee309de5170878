using Spanflow.Harness.Nodal;

namespace Spanflow.Harness.Synthetic;

/// <summary>
/// Estimates how far any one outage moves each flow, in a few dozen solves instead of one per outage. The largest
/// <c>|LODF(l,k) f_k|</c> is at most the root of their summed squares over <c>k</c>, and that is the root mean square
/// of what flows on <c>l</c> when all outages are applied at once with random signs.
/// </summary>
internal sealed class OutageSwing
{
    private const int Samples = 24;

    // Less than this share of a shift across a line drives a flow: the line is a bridge, and the rest is rounding.
    private const double BridgeShare = 1e-9;

    private readonly PowerFlow powerFlow;
    private readonly PortableRandom random;

    // The impedance of the loop that each line closes through the rest of the network; 0 for a bridge.
    private readonly double[] loopImpedance;

    public OutageSwing(NodalNetwork network, PowerFlow powerFlow, PortableRandom random)
    {
        (this.powerFlow, this.random) = (powerFlow, random);

        // Under random shifts of √z the mean square flow on a line is the admittance of its loop.
        double[] admittance = MeanSquareFlows([.. network.Lines.Select(line => Math.Sqrt(line.Impedance))]);
        loopImpedance = [.. network.Lines.Zip(admittance, (line, y) => y * line.Impedance > BridgeShare ? 1 / y : 0)];
    }

    public double[] Of(double[] flows)
    {
        // An outage is the shift across a line that cancels its flow.
        double[] cancellingShifts = [.. flows.Zip(loopImpedance, (flow, impedance) => flow * impedance)];
        return [.. MeanSquareFlows(cancellingShifts).Select(Math.Sqrt)];
    }

    private double[] MeanSquareFlows(double[] shifts)
    {
        var squares = new double[shifts.Length];
        for (int sample = 0; sample < Samples; sample++)
        {
            double[] flows =
                powerFlow.Circulation(Array.ConvertAll(shifts, shift => random.Chance(0.5) ? shift : -shift));
            for (int line = 0; line < flows.Length; line++)
                squares[line] += flows[line] * flows[line] / Samples;
        }

        return squares;
    }
}
