namespace Spanflow.Harness.Sections;

/// <summary>Every section, in the order of the run and of the report.</summary>
internal static class Catalogue
{
    public static IReadOnlyList<ISection> All { get; } =
    [
        PeerSection.Dc,
        PeerSection.Loss,
        PeerSection.N1,
        PeerSection.N1Loss,
        PeerSection.NoKvlLoss,
        new FloorSection(),
        new ScalingSection(),
        new DenseSection(),
        new PaperSection(),
        new NetworksSection(),
        new ThreadsSection(),
        new MemorySection(),
        new CommandSection(),
        new WarmSection(),
        new SoakSection(),
        new YearSection(),
        new KernelSection(),
    ];

    public static ISection Named(string name) =>
        All.FirstOrDefault(section => section.Name == name)
        ?? throw new UsageException(
            $"There is no section '{name}': give any of {string.Join(", ", All.Select(section => section.Name))}.");
}
