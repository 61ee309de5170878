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
        return new(a + f * x.a, b + f * x.b, c + f * x.c, d + f * x.d);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Times(double factor)
    {
        var f = new Vector<double>(factor);
        return new(f * a, f * b, f * c, f * d);
    }

    /// <summary>Whether <c>gain |x − y|</c> is above this in any lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsExceeded(double gain, in Lanes x, in Lanes y)
    {
        var g = new Vector<double>(gain);
        Vector<long> above =
            Vector.GreaterThan(g * Vector.Abs(x.a - y.a), a) | Vector.GreaterThan(g * Vector.Abs(x.b - y.b), b)
            | Vector.GreaterThan(g * Vector.Abs(x.c - y.c), c) | Vector.GreaterThan(g * Vector.Abs(x.d - y.d), d);
        return above != Vector<long>.Zero;
    }
}
