using System.Runtime.CompilerServices;

namespace Spanflow.Security;

/// <summary>The few outages that move a branch's flow furthest one way, the worst first.</summary>
[InlineArray(Places)]
internal struct Ranking
{
    /// <summary>All but the last are watched by themselves; the last bounds the rest, with room to drift.</summary>
    public const int Places = 4;

    private OutageEffect first;

    public static Ranking Empty
    {
        get
        {
            Ranking empty = default;
            ((Span<OutageEffect>)empty).Fill(new(OutageEffect.None, 0, double.NegativeInfinity));
            return empty;
        }
    }

    /// <summary>Enters an outage that beats the last place, and returns the swing that now holds that place.</summary>
    public double Enter(OutageEffect effect)
    {
        int place = Places - 1;
        for (; place > 0 && effect.SwingMw > this[place - 1].SwingMw; place--)
            this[place] = this[place - 1];
        this[place] = effect;
        return this[Places - 1].SwingMw;
    }
}
