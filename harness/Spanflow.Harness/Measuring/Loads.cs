namespace Spanflow.Harness.Measuring;

internal static class Loads
{
    /// <summary>Each bus's load in MW, times a factor.</summary>
    public static double[] Of(Case grid, double scale = 1) => [.. grid.Buses.Select(bus => scale * bus.LoadMw)];

    public static Case Scaled(Case grid, double scale) => new(
        grid, [.. grid.Buses.Select(bus => bus with { LoadMw = scale * bus.LoadMw })], grid.Generators, grid.Branches);
}
