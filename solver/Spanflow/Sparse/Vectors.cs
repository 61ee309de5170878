using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Spanflow.Sparse;

/// <summary>Kernels on dense vectors. They are inlined because most of their operands are short.</summary>
internal static class Vectors
{
    public static int Width => Vector<double>.Count;

    /// <summary>A length rounded up to whole vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Padded(int length) => (length + Width - 1) / Width * Width;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Load(ReadOnlySpan<double> source, int at)
    {
        Debug.Assert(at >= 0 && at + Width <= source.Length);
        return Vector.LoadUnsafe(ref MemoryMarshal.GetReference(source), (nuint)at);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Span<double> target, int at, Vector<double> value)
    {
        Debug.Assert(at >= 0 && at + Width <= target.Length);
        value.StoreUnsafe(ref MemoryMarshal.GetReference(target), (nuint)at);
    }

    /// <summary>The product of <paramref name="a"/> with as much of <paramref name="b"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        b = b[..a.Length];
        Vector<double> even = default, odd = default;
        int i = 0;
        for (; i + 2 * Width <= a.Length; i += 2 * Width)
        {
            even = Arithmetic.MultiplyAdd(Load(a, i), Load(b, i), even);
            odd = Arithmetic.MultiplyAdd(Load(a, i + Width), Load(b, i + Width), odd);
        }

        double sum = 0;
        for (; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum + Vector.Sum(even + odd);
    }

    /// <summary>The products of a, which holds whole vectors, with rows that lie a stride apart.</summary>
    public static void DotEach(ReadOnlySpan<double> a, ReadOnlySpan<double> rows, int stride, Span<double> products)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(Padded(a.Length), Math.Min(a.Length, stride));
        rows = rows[..(products.Length * stride)];
        int row = 0;
        for (; row + 4 <= products.Length; row += 4)
        {
            Vector<double> first = default, second = default, third = default, fourth = default;
            for (int i = 0, at = row * stride; i < a.Length; i += Width, at += Width)
            {
                Vector<double> factor = Load(a, i);
                first = Arithmetic.MultiplyAdd(factor, Load(rows, at), first);
                second = Arithmetic.MultiplyAdd(factor, Load(rows, at + stride), second);
                third = Arithmetic.MultiplyAdd(factor, Load(rows, at + 2 * stride), third);
                fourth = Arithmetic.MultiplyAdd(factor, Load(rows, at + 3 * stride), fourth);
            }

            (products[row], products[row + 1]) = (Vector.Sum(first), Vector.Sum(second));
            (products[row + 2], products[row + 3]) = (Vector.Sum(third), Vector.Sum(fourth));
        }

        for (; row < products.Length; row++)
            products[row] = Dot(a, rows[(row * stride)..]);
    }

    /// <summary>target += scale * source, over the length of the target.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<double> target, double scale, ReadOnlySpan<double> source)
    {
        source = source[..target.Length];
        int i = 0;
        for (var factor = new Vector<double>(scale); i + Width <= target.Length; i += Width)
            Store(target, i, Arithmetic.MultiplyAdd(factor, Load(source, i), Load(target, i)));
        for (; i < target.Length; i++)
            target[i] += scale * source[i];
    }

    /// <summary>target = keep * target + scale * source.</summary>
    public static void Combine(Span<double> target, double keep, double scale, ReadOnlySpan<double> source)
    {
        source = source[..target.Length];
        int i = 0;
        for (; i + Width <= target.Length; i += Width)
            Store(target, i, keep * Load(target, i) + scale * Load(source, i));
        for (; i < target.Length; i++)
            target[i] = keep * target[i] + scale * source[i];
    }

    /// <summary>target = a * b, entry by entry.</summary>
    public static void Multiply(Span<double> target, ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        a = a[..target.Length];
        b = b[..target.Length];
        int i = 0;
        for (; i + Width <= target.Length; i += Width)
            Store(target, i, Load(a, i) * Load(b, i));
        for (; i < target.Length; i++)
            target[i] = a[i] * b[i];
    }

    /// <summary>The largest magnitude; NaN if any entry is.</summary>
    public static double MaxAbs(ReadOnlySpan<double> values)
    {
        // Without their signs, doubles order as their bits do, and NaN comes last.
        Vector<long> wide = default;
        int i = 0;
        for (; i + Width <= values.Length; i += Width)
            wide = Vector.Max(wide, Vector.AsVectorInt64(Vector.Abs(Load(values, i))));
        long bits = 0;
        for (int lane = 0; lane < Width; lane++)
            bits = Math.Max(bits, wide[lane]);
        for (; i < values.Length; i++)
            bits = Math.Max(bits, BitConverter.DoubleToInt64Bits(Math.Abs(values[i])));
        return BitConverter.Int64BitsToDouble(bits);
    }

    /// <summary>The first index from <paramref name="start"/> on whose entry is not zero; the length if none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int NextNonzero(ReadOnlySpan<double> values, int start)
    {
        while (start + Width <= values.Length && Load(values, start) == Vector<double>.Zero)
            start += Width;
        while (start < values.Length && values[start] == 0)
            start++;
        return start;
    }

    /// <summary>
    /// The first index from <paramref name="start"/> on at which the two differ; their length if none.
    /// </summary>
    public static int NextDifference(ReadOnlySpan<double> a, ReadOnlySpan<double> b, int start) =>
        start + MemoryMarshal.Cast<double, long>(a[start..])
            .CommonPrefixLength(MemoryMarshal.Cast<double, long>(b[start..]));
}
