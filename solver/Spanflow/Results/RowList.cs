using System.Collections;

namespace Spanflow.Results;

/// <summary>A table whose rows are put together from finished columns as they are read.</summary>
internal sealed class RowList<T>(int count, Func<int, T> row) : IReadOnlyList<T>
{
    public int Count => count;

    public T this[int index] =>
        (uint)index < (uint)count ? row(index) : throw new ArgumentOutOfRangeException(nameof(index));

    public IEnumerator<T> GetEnumerator()
    {
        for (int index = 0; index < count; index++)
            yield return row(index);
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
