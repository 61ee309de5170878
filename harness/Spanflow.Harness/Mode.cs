namespace Spanflow.Harness;

/// <summary>A problem by the name that the reference rows give it. Its options ask for one thread.</summary>
internal sealed record Mode(string Name, DispatchOptions Options)
{
    public static readonly Mode Loss = new("loss", new DispatchOptions { Threads = 1 });
    public static readonly Mode Dc = new("dc", Loss.Options with { Losses = LossModel.None });
    public static readonly Mode DcSeries = new("dc-series", Dc.Options with { BranchModel = BranchModel.Series });
    public static readonly Mode NoKvl = new("nokvl", Dc.Options with { EnforceKvl = false });
    public static readonly Mode NoKvlLoss = new("nokvl-loss", Loss.Options with { EnforceKvl = false });
    public static readonly Mode N1 = new("n1", Dc.Options with { Security = SecurityLevel.NMinus1 });
    public static readonly Mode N1Loss = new("n1-loss", Loss.Options with { Security = SecurityLevel.NMinus1 });

    public static IReadOnlyList<Mode> All { get; } = [Dc, DcSeries, Loss, NoKvl, NoKvlLoss, N1, N1Loss];

    public bool HasLosses => Options.Losses != LossModel.None;

    public bool HasOutages => Options.Security == SecurityLevel.NMinus1;

    public static Mode Named(string name) =>
        All.FirstOrDefault(mode => mode.Name == name)
        ?? throw new UsageException($"There is no mode '{name}': give one of {string.Join(", ", All)}.");

    public override string ToString() => Name;
}
