using Spanflow.Harness.Peers;
using Spanflow.Harness.Synthetic;

namespace Spanflow.Harness.Measuring;

/// <summary>What a run may use and how long it may take. It notes what a section asks for and cannot have.</summary>
/// <param name="isQuick">Whether to run only small cases, briefly, to show that everything works.</param>
/// <param name="casesFolder">The folder that holds <c>pglib/</c> and <c>year.csv</c>, if there is one.</param>
internal sealed class Plan(bool isQuick, string? casesFolder, TimeSpan? solveLimit = null)
{
    public const string CasesSetting = "SPANFLOW_CASES";

    /// <summary>The PGLib cases on which the goals are judged.</summary>
    public static readonly string[] BenchmarkSet =
    [
        "1354_pegase", "2000_goc", "2869_pegase", "4661_sdet", "4917_goc",
        "6515_rte", "7336_epigrids", "8387_pegase", "10000_goc", "10480_goc",
    ];

    private readonly SortedSet<string> leftOut = new(StringComparer.Ordinal);

    public bool IsQuick { get; } = isQuick;

    /// <summary>The published <c>spanflow</c> executable.</summary>
    public string? Tool { get; init; }

    /// <summary>A solver's time for one case, over all of its rounds.</summary>
    public TimeSpan SolveLimit { get; } = solveLimit ?? TimeSpan.FromSeconds(isQuick ? 5 : 30);

    public Sampler Sampler { get; } = isQuick
        ? new(Budget: TimeSpan.FromMilliseconds(10), MaxWarmUp: TimeSpan.FromMilliseconds(20))
        : new(Budget: TimeSpan.FromMilliseconds(200), MaxWarmUp: TimeSpan.FromSeconds(1.5));

    /// <summary>A case small enough to solve hundreds of times, on which code is brought to the top tier.</summary>
    public static BenchCase Primer { get; } =
        new(new SyntheticCase(SyntheticFamily.Geographic, 300) { Congestion = 0.02 });

    /// <summary>
    /// The benchmark set. The quick form, and a run without PGLib, take synthetic cases in its place.
    /// </summary>
    public IReadOnlyList<BenchCase> Cases()
    {
        BenchCase[] published = IsQuick ? [] : [.. BenchmarkSet.Select(Pglib).OfType<BenchCase>()];
        int[] sizes = IsQuick ? [300] : [1000, 3000];
        return published.Length > 0 ? published : [.. sizes.SelectMany(StandIns)];
    }

    /// <summary>The PGLib case that a goal names, or a synthetic one in its place as in <see cref="Cases"/>.</summary>
    public BenchCase Case(string name) => (IsQuick ? null : Pglib(name)) ?? StandIns(IsQuick ? 300 : 3000)[0];

    /// <param name="name">Such as <c>2869_pegase</c>.</param>
    public BenchCase? Pglib(string name)
    {
        if (Find("pglib", $"pglib_opf_case{name}.m") is { } path)
            return new BenchCase(name, () => MatpowerFile.Read(path)) { Path = path };
        LeaveOut($"PGLib cases: put PGLib-OPF v23.07 in `FOLDER/pglib` and set `{CasesSetting}=FOLDER`.");
        return null;
    }

    /// <summary>The path of a file under the folder of cases, if it is there.</summary>
    public string? Find(params string[] parts) =>
        casesFolder is not null && Path.Combine([casesFolder, .. parts]) is var path && File.Exists(path) ? path : null;

    public bool Has(Peer peer)
    {
        if (!peer.IsInstalled)
        {
            LeaveOut(peer.Library == NativeLibraries.Ipopt
                ? "Ipopt: install its shared library (on Debian, `coinor-libipopt-dev` and `libopenblas0-serial`)."
                : "HiGHS: run on a platform for which Google.OrTools has a build.");
        }

        return peer.IsInstalled;
    }

    /// <param name="note">What is missing, and how to add it.</param>
    public void LeaveOut(string note) => leftOut.Add(note);

    /// <summary>The notes since the last call.</summary>
    public string[] TakeLeftOut()
    {
        string[] notes = [.. leftOut];
        leftOut.Clear();
        return notes;
    }

    private static BenchCase[] StandIns(int buses) =>
    [
        new(new SyntheticCase(SyntheticFamily.Geographic, buses) { LinearCosts = true }),
        new(new SyntheticCase(SyntheticFamily.Tiled, buses)),
    ];
}
