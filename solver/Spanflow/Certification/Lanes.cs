using System.Numerics;
using System.Runtime.CompilerServices;

namespace Spanflow.Certification;

/// <summary>One number for each of several right-hand sides. Four vectors hide the latency of a multiply-add.</summary>
internal readonly struct Lanes(Vector<double> a, Vector<double> b, Vector<double> c, Vector<double> d)
{
    private readonly Vector<double> a = a, b = b, c = c, d = d;

    public static int Count => 4 * Vector<double>.Count;

    /// <summary>This plus <paramref name="factor"/> times <paramref name="x"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Plus(double factor, in Lanes x)
    {
        var f = new Vector<double>(factor);
        return new(MultiplyAdd(f, x.a, a), MultiplyAdd(f, x.b, b), MultiplyAdd(f, x.c, c), MultiplyAdd(f, x.d, d));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Times(double factor)
    {
        var f = new Vector<double>(factor);
        return new(f * a, f * b, f * c, f * d);
    }

    /// <summary>Whether <c>|offset + gain (x − y)|</c> is above this in any lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsExceeded(in Lanes offset, double gain, in Lanes x, in Lanes y)
    {
        var g = new Vector<double>(gain);
        Vector<long> above = Vector.GreaterThan(Vector.Abs(MultiplyAdd(g, x.a - y.a, offset.a)), a)
            | Vector.GreaterThan(Vector.Abs(MultiplyAdd(g, x.b - y.b, offset.b)), b)
            | Vector.GreaterThan(Vector.Abs(MultiplyAdd(g, x.c - y.c, offset.c)), c)
            | Vector.GreaterThan(Vector.Abs(MultiplyAdd(g, x.d - y.d, offset.d)), d);
        return above != Vector<long>.Zero;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> MultiplyAdd(Vector<double> x, Vector<double> y, Vector<double> addend) =>
        Vector.MultiplyAddEstimate(x, y, addend);
}
