using System.Numerics;
using Spanflow.Network;
using Spanflow.Sparse;
using static Spanflow.Sparse.Vectors;

namespace Spanflow.Optimization;

/// <summary>Quantities that a step moves, each pulled back by a spring once it passes a bound.</summary>
internal sealed class Springs
{
    private double[] position = [];
    private double[] lower = [];
    private double[] upper = [];
    private double[] stiffness = [];
    private int length;

    /// <summary>How many quantities are past a bound.</summary>
    public int Stretched { get; private set; }

    /// <summary>
    /// Starts at these values, and returns the stiffnesses for the caller to set. Bounds that are met give way a
    /// little.
    /// </summary>
    public Span<double> Reset(ReadOnlySpan<double> values, ReadOnlySpan<double> least, ReadOnlySpan<double> most)
    {
        (length, Stretched) = (values.Length, 0);
        Arrays.Reserve(ref position, length);
        Arrays.Reserve(ref lower, length);
        Arrays.Reserve(ref upper, length);
        Arrays.Reserve(ref stiffness, length);
        for (int i = 0; i < values.Length; i++)
        {
            position[i] = values[i];
            lower[i] = Arithmetic.Min(least[i], values[i] - Tolerances.NegligibleMw);
            upper[i] = Arithmetic.Max(most[i], values[i] + Tolerances.NegligibleMw);
        }

        return stiffness.AsSpan(0, length);
    }

    /// <summary>
    /// After a step along a direction: how much the springs have added to the slope, and their curvature there.
    /// </summary>
    public (double Slope, double Curvature) Resistance(ReadOnlySpan<double> direction, double step)
    {
        direction = direction[..length];
        Vector<double> slopes = default, curvatures = default;
        int i = 0;
        for (; i + Width <= length; i += Width)
        {
            Vector<double> p = Load(direction, i), force = Load(stiffness, i) * p;
            Vector<double> from = Load(position, i), to = from + step * p;
            Vector<double> least = Load(lower, i), most = Load(upper, i);
            Vector<double> stretch = to - Arithmetic.Clamp(to, least, most);
            slopes += force * (stretch - (from - Arithmetic.Clamp(from, least, most)));
            curvatures += Vector.AndNot(force * p, Vector.Equals<double>(stretch, default));
        }

        (double slope, double curvature) = (Vector.Sum(slopes), Vector.Sum(curvatures));
        for (; i < length; i++)
        {
            double stretch = Stretch(i, position[i] + step * direction[i]), force = stiffness[i] * direction[i];
            slope += force * (stretch - Stretch(i, position[i]));
            curvature += stretch == 0 ? 0 : force * direction[i];
        }

        return (slope, curvature);
    }

    /// <summary>Takes the step, and adds the change of the springs' forces to a gradient.</summary>
    public void Move(ReadOnlySpan<double> direction, double step, Span<double> gradient)
    {
        direction = direction[..length];
        gradient = gradient[..length];
        Vector<long> slack = default;
        int i = 0;
        for (; i + Width <= length; i += Width)
        {
            Vector<double> from = Load(position, i), to = from + step * Load(direction, i);
            Vector<double> least = Load(lower, i), most = Load(upper, i);
            Vector<double> before = from - Arithmetic.Clamp(from, least, most);
            Vector<double> stretch = to - Arithmetic.Clamp(to, least, most);
            Store(gradient, i, Load(gradient, i) + Load(stiffness, i) * (stretch - before));
            Store(position, i, to);
            slack -= Vector.Equals(stretch, default);
        }

        Stretched = i - (int)Vector.Sum(slack);
        for (; i < length; i++)
        {
            double before = Stretch(i, position[i]), stretch = Stretch(i, position[i] += step * direction[i]);
            gradient[i] += stiffness[i] * (stretch - before);
            Stretched += stretch == 0 ? 0 : 1;
        }
    }

    private double Stretch(int i, double value) => value - Math.Clamp(value, lower[i], upper[i]);
}
