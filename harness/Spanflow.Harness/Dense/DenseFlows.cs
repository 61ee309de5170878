using MathNet.Numerics.LinearAlgebra.Double;
using Spanflow.Network;
using Spanflow.Optimization;
using Spanflow.Sparse;

namespace Spanflow.Harness.Dense;

/// <summary>
/// The flows as a function of the variables, f = f₀ + P x. With KVL every branch is basic, and only what circulates
/// round a loop of ties is a variable. Without it the spanning tree is basic, and each other branch is a variable.
/// </summary>
internal sealed class DenseFlows
{
    /// <summary>A tiny impedance magnifies the rounding of the angles, and a further pass mends that.</summary>
    private const int MostPasses = 3;

    private readonly Problem problem;
    private readonly PowerNetwork network;
    private readonly Variables variables;

    /// <summary>The values of the variables that the flows already hold.</summary>
    private readonly double[] carried;

    public DenseFlows(Problem problem, bool enforceKvl)
    {
        (this.problem, network, variables) = (problem, problem.Network, problem.Variables);
        FirstChord = variables.Count;
        bool bounded = !enforceKvl && problem.Watchlist.IntactLimitsAreHard;
        BranchLimits bounds = bounded ? problem.Watchlist.Limits : new BranchLimits(network);
        foreach (int branch in Enumerable.Range(0, network.BranchCount).Where(IsChord))
        {
            int j = variables.Add(bounds.Lower[branch], bounds.Upper[branch], 0);
            variables.Connect(j, network.From[branch], network.To[branch], 1, branch);
        }

        Count = variables.Count;
        Matrix = new DenseNetwork(
            network, branch => enforceKvl ? DenseNetwork.Admittance(network, branch) : IsChord(branch) ? 0 : 1);
        (Flow, carried) = (new double[Matrix.ArcCount], new double[Count]);
        if (enforceKvl)
            LosslessNetwork.ShiftFlows(network, Flow);

        bool IsChord(int branch) =>
            network.Closed[branch] && !network.Tree.Contains(branch) && (!enforceKvl || network.IsTie(branch));
    }

    public DenseNetwork Matrix { get; }

    /// <summary>The first variable that is a branch outside the tree.</summary>
    public int FirstChord { get; }

    /// <summary>The variables that move flows. Those added later are overloads.</summary>
    public int Count { get; }

    /// <summary>By arc: the branches, then each island's export.</summary>
    public double[] Flow { get; }

    /// <summary>Factors B about the losses' centre; false if it is singular there.</summary>
    public bool TryFactor()
    {
        for (int j = FirstChord; j < Count; j++)
            (variables.Draw[j], variables.Yield[j]) = problem.Losses.Gains(variables.Branch[j]);
        return Matrix.TryFactor(problem.Losses.Centre);
    }

    /// <summary>Brings the flows onto the linearised KCL at the variables' values.</summary>
    public void Update()
    {
        for (int j = FirstChord; j < Count; j++)
            Flow[variables.Branch[j]] += variables.Value[j] - carried[j];
        variables.Value.Span[..Count].CopyTo(carried);
        for (int pass = 0; pass < MostPasses; pass++)
        {
            double[] mismatch = Mismatch();
            if (pass > 0 && Vectors.MaxAbs(mismatch) <= Tolerances.LevelMw)
                return;
            Matrix.AddFlows(mismatch, Flow);
        }
    }

    /// <summary>P' arcWorth, by one transposed solve.</summary>
    public double[] PullBack(ReadOnlySpan<double> arcWorth)
    {
        (double[] atBus, double[] worth) = (Matrix.BusWorth(arcWorth), new double[Count]);
        for (int j = 0; j < Count; j++)
            worth[j] = variables.Yield[j] * atBus[variables.To[j]] - variables.Draw[j] * atBus[variables.From[j]];
        for (int j = FirstChord; j < Count; j++)
            worth[j] += arcWorth[variables.Branch[j]];
        return worth;
    }

    /// <summary>P itself, an arc per row and a variable per column.</summary>
    public DenseMatrix Sensitivities()
    {
        var injections = new DenseMatrix(network.BusCount, Count);
        for (int j = 0; j < Count; j++)
        {
            injections[variables.To[j], j] += variables.Yield[j];
            if (variables.From[j] != network.Ground)
                injections[variables.From[j], j] -= variables.Draw[j];
        }

        DenseMatrix flows = Matrix.Flows(injections);
        for (int j = FirstChord; j < Count; j++)
            flows[variables.Branch[j], j] += 1;
        return flows;
    }

    private double[] Mismatch()
    {
        double[] spare = Array.ConvertAll(problem.Demand, demand => -demand);
        for (int j = 0; j < FirstChord; j++)
        {
            spare[variables.From[j]] -= variables.Draw[j] * variables.Value[j];
            spare[variables.To[j]] += variables.Yield[j] * variables.Value[j];
        }

        for (int branch = 0; branch < network.BranchCount; branch++)
        {
            double halfLoss = problem.Losses.HalfLoss(branch, Flow[branch]);
            spare[network.From[branch]] -= halfLoss + Flow[branch];
            spare[network.To[branch]] -= halfLoss - Flow[branch];
        }

        foreach (var (island, reference) in network.Tree.References.Index())
            spare[reference] -= Flow[network.BranchCount + island];
        return spare[..network.BusCount];
    }
}
