namespace Spanflow.Sparse;

internal static class Arrays
{
    /// <summary>Makes room by doubling, so that a steady state allocates nothing. New entries are zero.</summary>
    public static void Reserve<T>(ref T[] array, int length)
    {
        if (array.Length < length)
            Array.Resize(ref array, Math.Max(length, 2 * array.Length));
    }

    public static T[] Filled<T>(int length, T value)
    {
        T[] array = GC.AllocateUninitializedArray<T>(length);
        array.AsSpan().Fill(value);
        return array;
    }

    /// <summary>Turns counts, stored one place late, into the start of each group.</summary>
    public static void Accumulate(Span<int> counts)
    {
        for (int group = 1; group < counts.Length; group++)
            counts[group] += counts[group - 1];
    }
}
