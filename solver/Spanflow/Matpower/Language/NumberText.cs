using System.Globalization;
using System.Runtime.CompilerServices;

namespace Spanflow.Matpower;

/// <summary>Turns digits into the nearest double.</summary>
internal static class NumberText
{
    /// <summary>So many digits always fit 64 bits.</summary>
    private const int MostDigits = 19;

    /// <summary>Whole numbers up to this are exact in a double.</summary>
    private const ulong ExactWhole = 1UL << 53;

    /// <summary>An exponent stops growing here, far outside the exact powers, so that it cannot overflow.</summary>
    private const int HugeExponent = 100_000;

    /// <summary>The powers of ten that a double holds exactly.</summary>
    private static readonly double[] Powers =
    [
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
        1e20, 1e21, 1e22,
    ];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static char At(ReadOnlySpan<byte> text, int position) =>
        (uint)position < (uint)text.Length ? (char)text[position] : '\0';

    /// <summary>Whether a number without a sign starts at a position.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Starts(ReadOnlySpan<byte> text, int position) =>
        char.IsAsciiDigit(At(text, position))
            || (At(text, position) == '.' && char.IsAsciiDigit(At(text, position + 1)));

    /// <summary>Reads the number that <see cref="Starts"/> found, and returns the position after it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Read(ReadOnlySpan<byte> text, int start, out double value)
    {
        int position = start;
        ulong whole = 0;
        uint digit;
        for (; (digit = (uint)(At(text, position) - '0')) <= 9; position++)
            whole = 10 * whole + digit;

        int digits = position - start;
        int decimals = 0;
        if (At(text, position) == '.' && (char.IsAsciiDigit(At(text, position + 1)) || IsPoint(text, position)))
        {
            int first = ++position;
            for (; (digit = (uint)(At(text, position) - '0')) <= 9; position++)
                whole = 10 * whole + digit;
            decimals = position - first;
        }

        bool exact = digits + decimals <= MostDigits && whole <= ExactWhole;
        if (!exact || (At(text, position) | 0x20) is 'e' or 'd')
            return ReadRest(text, start, position, exact ? (long)whole : -1, decimals, out value);

        // One division of two exact numbers is rounded correctly (Clinger, 1990).
        value = (long)whole / Powers[decimals];
        return position;
    }

    /// <summary>
    /// Whether a dot after digits belongs to them, and not to an operator such as <c>./</c> or to <c>...</c>.
    /// </summary>
    private static bool IsPoint(ReadOnlySpan<byte> text, int dot) =>
        At(text, dot + 1) is not ('*' or '/' or '\\' or '^' or '\'') && !text[dot..].StartsWith("..."u8);

    /// <summary>Reads the exponent, if any. <paramref name="whole"/> is negative if the digits were too many.</summary>
    private static int ReadRest(
        ReadOnlySpan<byte> text, int start, int mark, long whole, int decimals, out double value)
    {
        int end = mark;
        int exponent = 0;
        int first = At(text, mark + 1) is '+' or '-' ? mark + 2 : mark + 1;
        if ((At(text, mark) | 0x20) is 'e' or 'd' && char.IsAsciiDigit(At(text, first)))
        {
            for (end = first; char.IsAsciiDigit(At(text, end)); end++)
                exponent = Math.Min(10 * exponent + text[end] - '0', HugeExponent);
        }

        int power = (At(text, mark + 1) == '-' ? -exponent : exponent) - decimals;
        if (whole >= 0 && Math.Abs(power) < Powers.Length)
        {
            value = power < 0 ? whole / Powers[-power] : whole * Powers[power];
            return end;
        }

        ReadOnlySpan<byte> number = text[start..end];
        if (number.Length > ReadLimits.TextLength)
            throw ScriptException.TooLarge($"a number has over {ReadLimits.TextLength:N0} digits; shorten it.");
        if (end > mark && (text[mark] | 0x20) == 'd')
            number = (byte[])[.. text[start..mark], (byte)'e', .. text[(mark + 1)..end]];
        value = double.Parse(number, NumberStyles.Float, CultureInfo.InvariantCulture);
        return end;
    }
}
