using Spanflow.Network;
using Spanflow.Optimization;

namespace Spanflow.Results;

/// <summary>
/// Says what would have to give for a case to have a dispatch, by minimising that instead of the cost.
/// </summary>
internal static class Diagnosis
{
    /// <summary>
    /// The islands that are short or over, else the least overloads; empty if neither, and null if a solve failed.
    /// </summary>
    public static List<Infeasibility>? Of(Case grid, Func<Goal, ReducedGradient> pose)
    {
        ReducedGradient balance = pose(Goal.Imbalance);
        if (balance.Run() != Outcome.Solved)
            return null;
        List<Infeasibility> islands = Imbalances(grid, balance.Basis.Problem);
        if (islands.Count > 0)
            return islands;
        ReducedGradient overload = pose(Goal.Overload);
        return overload.Run() == Outcome.Solved ? Overloads(overload.Basis) : null;
    }

    private static List<Infeasibility> Imbalances(Case grid, Problem problem)
    {
        var causes = new List<Infeasibility>();
        int j = problem.FirstImbalance;
        foreach (int reference in problem.Network.Tree.References)
        {
            double lacking = problem.Variables.Value[j++] + problem.Variables.Value[j++];
            InfeasibilityKind kind = lacking > 0 ? InfeasibilityKind.IslandShortage : InfeasibilityKind.IslandSurplus;
            if (Math.Abs(lacking) > Tolerances.NegligibleMw)
                causes.Add(new(kind, Math.Abs(lacking)) { Bus = grid.Buses[reference].Number });
        }

        return causes;
    }

    private static List<Infeasibility> Overloads(Basis basis)
    {
        var causes = new List<Infeasibility>();
        BranchLimits limits = basis.Problem.Watchlist.Limits;
        for (int branch = 0; branch < limits.Upper.Length; branch++)
        {
            double flow = basis.Flow[branch];
            double excess = Math.Max(0, flow - limits.Upper[branch]) + Math.Max(0, limits.Lower[branch] - flow);
            if (excess > Tolerances.NegligibleMw)
                causes.Add(new(InfeasibilityKind.BranchOverload, excess) { Branch = branch + 1 });
        }

        return causes;
    }
}
