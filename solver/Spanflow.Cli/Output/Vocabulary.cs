using System.Runtime.CompilerServices;

namespace Spanflow.Cli.Output;

/// <summary>The words that stand for an enumeration's members, in their order, in flags and files.</summary>
internal sealed class Vocabulary<T>(params string[] words)
    where T : struct, Enum
{
    public IReadOnlyList<string> All => words;

    public string this[T member] => words[Unsafe.BitCast<T, int>(member)];

    public T? Find(string word)
    {
        int index = Array.FindIndex(words, known => known.Equals(word, StringComparison.OrdinalIgnoreCase));
        return index < 0 ? null : Unsafe.BitCast<int, T>(index);
    }
}
