using System.CommandLine;
using System.Globalization;
using Spanflow.Cli.Output;

namespace Spanflow.Cli.Commands;

/// <summary>Makes flags whose values are read the same in every locale, and refused with the remedy.</summary>
internal static class Flag
{
    /// <summary>A flag with one value.</summary>
    public static Option<string> Text(string name, string valueName, string description) =>
        new(name) { HelpName = valueName, Description = description };

    /// <summary>A flag with no value.</summary>
    public static Option<bool> Switch(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };

    public static bool IsGiven(this ParseResult parsed, Option flag) => parsed.GetResult(flag) is { Implicit: false };

    /// <summary>The flag's value as a finite number in a range, or null if the flag is absent.</summary>
    public static double? Number(this ParseResult parsed, Option<string> flag, double least, double most)
    {
        if (parsed.GetValue(flag) is not { } text)
            return null;
        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && value >= least && value <= most
            ? value + 0.0
            : throw Refusal(flag, text, NumberRange(least, most));
    }

    /// <summary>The flag's value as a whole number from 1, or null if the flag is absent.</summary>
    public static int? Count(this ParseResult parsed, Option<string> flag, int most)
    {
        if (parsed.GetValue(flag) is not { } text)
            return null;
        return int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int value)
            && value >= 1 && value <= most
            ? value
            : throw Refusal(flag, text, $"a whole number from 1 to {most}");
    }

    /// <summary>The value that the flag's word stands for, or null if the flag is absent.</summary>
    public static T? Choice<T>(this ParseResult parsed, Option<string> flag, Vocabulary<T> words)
        where T : struct, Enum
    {
        if (parsed.GetValue(flag) is not { } text)
            return null;
        return words.Find(text) ?? throw Refusal(flag, text, string.Join(" or ", words.All));
    }

    public static string NumberRange(double least, double most) =>
        FormattableString.Invariant($"a number from {least:0.######} to {most:0}");

    public static UsageException Refusal(Option flag, string text, string expected) =>
        new($"{flag.Name} cannot be '{text}'. Give {expected}.");
}
