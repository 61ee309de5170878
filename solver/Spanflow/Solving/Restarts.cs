using Spanflow.Network;
using Spanflow.Optimization;
using Spanflow.Results;
using Spanflow.Sparse;

namespace Spanflow.Solving;

/// <summary>
/// Looks for a cheaper local optimum where negative resistances make more power than the others lose. KCL is quadratic
/// in the flows, so it has further solutions beyond |ρ f| = 1, which an expansion about zero flow need never reach.
/// </summary>
internal static class Restarts
{
    /// <summary>Most starts end at once, on an expansion that no dispatch can meet, so many are affordable.</summary>
    private const int Count = 64;

    /// <summary>A start's largest |ρ f| lies between 1 and this, evenly on a logarithmic scale.</summary>
    private const double Farthest = 8;

    /// <summary>The cheapest optimum, or null if no start finds one. The starts are the same in every run.</summary>
    /// <param name="first">The optimum from the usual start, if that found one.</param>
    /// <param name="grid">The case, whose costs rank the optima.</param>
    /// <param name="options">Its options.</param>
    /// <param name="pose">Poses the same problem afresh.</param>
    public static ReducedGradient? Cheapest(
        ReducedGradient? first, Case grid, DispatchOptions options, Func<ReducedGradient> pose)
    {
        (ReducedGradient? best, double least) = (first, first is null ? 0 : Objective(first));
        var random = new Random(0);
        for (int start = 0; start < Count; start++)
        {
            ReducedGradient trial = pose();
            if (!TryScatter(trial.Basis, random) || trial.Run() != Outcome.Solved)
                continue;
            double objective = Objective(trial);
            if (best is null || objective < least - Tolerances.SameObjective * Math.Abs(least))
                (best, least) = (trial, objective);
        }

        return best;

        double Objective(ReducedGradient solved) => new ResultTables(grid, new Solution(solved.Basis, options))
            .ToResult(DispatchStatus.Optimal, options).Objective!.Value;
    }

    /// <summary>Whether the network as a whole makes power where the iteration ended, as no real one does.</summary>
    public static bool AreWorthwhile(Basis basis)
    {
        PowerNetwork network = basis.Problem.Network;
        (double[] flow, double lossMw) = (basis.Flow, 0);
        for (int branch = 0; network.HasLosses && branch < network.BranchCount; branch++)
            lossMw += network.LossFactor[branch] * flow[branch] * flow[branch];
        return lossMw < -Tolerances.NegligibleMw;
    }

    /// <summary>Expands the losses about the magnified flows of random outputs; false if these cause no loss.</summary>
    private static bool TryScatter(Basis basis, Random random)
    {
        (Problem problem, Variables variables) = (basis.Problem, basis.Variables);
        (double[] output, double[] flow) = (new double[variables.Length], new double[basis.Flow.Length]);
        for (int j = 0; j < problem.Offers.UnitVariables; j++)
        {
            double range = variables.Upper[j] - variables.Lower[j];
            output[j] = (2 * random.NextDouble() - 1) * (double.IsFinite(range) ? range : problem.PowerScale);
        }

        basis.PushForward(output, flow);
        double largest = 0;
        for (int branch = 0; branch < problem.Network.BranchCount; branch++)
            largest = Arithmetic.Max(largest, Math.Abs(problem.Network.LossFactor[branch] * flow[branch]));
        if (largest == 0)
            return false;
        double scale = Math.Pow(Farthest, random.NextDouble()) / largest;
        problem.Losses.MoveTo(Array.ConvertAll(flow, mw => scale * mw), new double[problem.Network.BusCount]);
        return true;
    }
}
