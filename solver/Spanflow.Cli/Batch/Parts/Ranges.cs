namespace Spanflow.Cli.Batch.Parts;

internal static class Ranges
{
    /// <summary>Writes rising numbers as <c>3,7,10-14</c>, the form of <c>--outages</c>.</summary>
    public static string Of(IEnumerable<int> numbers)
    {
        var runs = new List<(int First, int Last)>();
        foreach (int number in numbers)
        {
            if (runs is [.., var run] && run.Last + 1 == number)
                runs[^1] = (run.First, number);
            else
                runs.Add((number, number));
        }

        return string.Join(',', runs.Select(run => run.First == run.Last ? $"{run.First}" : $"{run.First}-{run.Last}"));
    }
}
