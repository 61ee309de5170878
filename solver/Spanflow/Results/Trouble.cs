namespace Spanflow.Results;

/// <summary>What is known of why a solve ended without an answer.</summary>
internal static class Trouble
{
    public static IEnumerable<string> Explain(DispatchStatus status, Case grid, DispatchOptions options)
    {
        if (status == DispatchStatus.Failed)
            yield return "The iteration did not converge.";
        if (options.EnforceKvl || options.Losses == LossModel.None)
            yield break;
        for (int index = 0; index < grid.Branches.Length; index++)
        {
            if (grid.Branches[index] is not { InService: true, ResistancePu: < 0, RatingMw: 0 })
                continue;
            yield return $"Branch {index + 1} has a negative resistance and no rating. Without KVL, flow round such "
                + "branches can make any amount of power; rate them, or solve with KVL or without losses.";
            yield break;
        }
    }
}
