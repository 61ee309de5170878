namespace Spanflow.Harness.Synthetic;

/// <summary>The 30-bus system of <c>cases/ieee30.m</c>, which is built into the harness.</summary>
internal static class Ieee30
{
    public static Case Case { get; } = Read();

    private static Case Read()
    {
        using Stream file = typeof(Ieee30).Assembly.GetManifestResourceStream("ieee30.m")!;
        return MatpowerFile.Read(file, "ieee30.m");
    }
}
