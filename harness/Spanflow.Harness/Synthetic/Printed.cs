namespace Spanflow.Harness.Synthetic;

/// <summary>Rounds figures to the digits that published cases print.</summary>
internal static class Printed
{
    public static double Mw(double value) => Math.Round(value * 10) / 10;

    public static double Price(double value) => Math.Round(value * 1e3) / 1e3;

    public static double Coefficient(double value) => Math.Round(value * 1e6) / 1e6;
}
