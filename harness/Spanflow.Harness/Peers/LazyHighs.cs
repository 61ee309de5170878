using System.Diagnostics;
using Spanflow.Harness.Nodal;

namespace Spanflow.Harness.Peers;

/// <summary>
/// HiGHS given only the units, each island's balance, and the rows of the branches that it has violated, each from
/// one solve with a CSparse factor. The factor and the rows are charged; reading the case into columns is not.
/// </summary>
internal sealed class LazyHighs
{
    // Per unit: a tenth of the certificate's tolerance on a base of 100 MVA.
    private const double Violation = 1e-8;

    // A transfer factor below this is rounding.
    private const double Negligible = 1e-12;

    private static readonly string[] Settings = ["solver=simplex", "presolve=off", "small_matrix_value=1e-12"];

    private readonly NodalNetwork network;
    private readonly int rowsPerRound;
    private readonly Problem problem = new();
    private readonly Offers offers;
    private readonly (int Bus, Term Term)[] injectionTerms;
    private readonly bool[] hasRow;

    /// <param name="rowsPerRound">Taking every violated row at once brings thousands that never bind.</param>
    public LazyHighs(NodalNetwork network, int rowsPerRound)
    {
        (this.network, this.rowsPerRound) = (network, rowsPerRound);
        offers = new Offers(problem, network);
        injectionTerms = [.. offers.Injections.SelectMany((sum, bus) => sum.Terms.Select(term => (bus, term)))];
        hasRow = new bool[network.Lines.Length];
        foreach (var island in Enumerable.Range(0, network.BusCount).GroupBy(bus => network.Reference[bus]))
            problem.AddRow(0, Affine.Sum([.. island.Select(bus => offers.Injections[bus])]), 0);
    }

    public PeerAnswer Solve(TimeSpan limit)
    {
        using var highs = new HighsOptimiser(problem, Settings, limit);
        var clock = Stopwatch.StartNew();
        var powerFlow = new PowerFlow(network);
        double[] idleFlows = FlowsAt(new double[problem.Columns.Count], powerFlow);
        for (int rounds = 1; ; rounds++)
        {
            double[] values = highs.Solve();
            double[] flows = FlowsAt(values, powerFlow);
            int[] violated = WorstViolated(flows);
            if (violated.Length == 0)
            {
                clock.Stop();
                return new PeerAnswer(
                    new PeerDispatch(network, offers, values, flows).ToResult(), clock.Elapsed, rounds);
            }

            foreach (int line in violated)
                AddRow(line, powerFlow.TransferFactors(line), idleFlows[line]);
        }
    }

    private double[] FlowsAt(double[] values, PowerFlow powerFlow) =>
        powerFlow.Flows(Array.ConvertAll(offers.Injections, injection => injection.At(values)));

    private int[] WorstViolated(double[] flows)
    {
        List<(int Line, double Excess)> violated = [];
        for (int line = 0; line < flows.Length; line++)
        {
            double excess =
                Math.Max(flows[line] - network.Lines[line].MaxFlow, network.Lines[line].MinFlow - flows[line]);
            if (excess > Violation && !hasRow[line])
                violated.Add((line, excess / Math.Abs(flows[line])));
        }

        return [.. violated.OrderByDescending(line => line.Excess).Take(rowsPerRound).Select(line => line.Line)];
    }

    private void AddRow(int line, double[] factors, double idleFlow)
    {
        var weights = new double[problem.Columns.Count];
        foreach (var (bus, term) in injectionTerms)
            weights[term.Column] += factors[bus] * term.Weight;
        List<Term> terms = new(weights.Length);
        for (int column = 0; column < weights.Length; column++)
        {
            if (Math.Abs(weights[column]) > Negligible)
                terms.Add(new Term(column, weights[column]));
        }

        Line limits = network.Lines[line];
        problem.Rows.Add(new Constraint(limits.MinFlow - idleFlow, limits.MaxFlow - idleFlow, [.. terms], []));
        hasRow[line] = true;
    }
}
