using System.Numerics;

namespace Spanflow.Sparse;

/// <summary>The symmetric update of rank k, in tiles that stay in registers.</summary>
internal static class OuterProducts
{
    private const int TileRows = 4;

    /// <summary>How far past the last row and column the kernel may read and write.</summary>
    public static int Tile => Math.Max(TileRows, 2 * Vector<double>.Count);

    /// <summary>
    /// matrix[i, j] += sign * Σ v[i] v[j] for first ≤ i ≤ j &lt; size. Rows and vectors lie a stride apart. Entries just
    /// outside that triangle are spoilt.
    /// </summary>
    public static unsafe void Add(Span<double> matrix, int stride, int first, int size, double sign, ReadOnlySpan<double> vectors, int count)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(size + Tile, stride);
        int width = Vector<double>.Count;
        fixed (double* target = matrix[..((size + TileRows) * stride)], source = vectors[..(count * stride)])
        {
            for (int i = first; i < size; i += TileRows)
            {
                for (int j = i; j < size; j += 2 * width)
                {
                    Vector<double> a0 = default, a1 = default, b0 = default, b1 = default;
                    Vector<double> c0 = default, c1 = default, d0 = default, d1 = default;
                    for (double* v = source, end = source + count * stride; v < end; v += stride)
                    {
                        Vector<double> low = Vector.Load(v + j), high = Vector.Load(v + j + width);
                        (a0, a1) = (MultiplyAdd(v[i], low, a0), MultiplyAdd(v[i], high, a1));
                        (b0, b1) = (MultiplyAdd(v[i + 1], low, b0), MultiplyAdd(v[i + 1], high, b1));
                        (c0, c1) = (MultiplyAdd(v[i + 2], low, c0), MultiplyAdd(v[i + 2], high, c1));
                        (d0, d1) = (MultiplyAdd(v[i + 3], low, d0), MultiplyAdd(v[i + 3], high, d1));
                    }

                    double* corner = target + i * stride + j;
                    Accumulate(corner, sign, a0, a1);
                    Accumulate(corner + stride, sign, b0, b1);
                    Accumulate(corner + 2 * stride, sign, c0, c1);
                    Accumulate(corner + 3 * stride, sign, d0, d1);
                }
            }
        }
    }

    private static Vector<double> MultiplyAdd(double scale, Vector<double> v, Vector<double> sum) =>
        Vector.MultiplyAddEstimate(new Vector<double>(scale), v, sum);

    [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.AggressiveInlining)]
    private static unsafe void Accumulate(double* row, double sign, Vector<double> low, Vector<double> high)
    {
        MultiplyAdd(sign, low, Vector.Load(row)).Store(row);
        MultiplyAdd(sign, high, Vector.Load(row + Vector<double>.Count)).Store(row + Vector<double>.Count);
    }
}
