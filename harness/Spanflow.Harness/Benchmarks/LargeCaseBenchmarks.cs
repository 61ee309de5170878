using BenchmarkDotNet.Attributes;
using Spanflow.Harness.Measuring;

namespace Spanflow.Harness.Benchmarks;

/// <summary>Benchmarks on <c>10000_goc</c>, or on the synthetic case that stands in for it.</summary>
public abstract class LargeCaseBenchmarks
{
    internal const string Wanted = "10000_goc";

    public static IEnumerable<string> Names => [Plan.Case(Wanted).Name];

    /// <summary>Only tells the results which case they are from.</summary>
    [ParamsSource(nameof(Names))]
    public string Case { get; set; } = "";

    /// <summary>Where the cases are. BenchmarkDotNet creates the classes, so it cannot be passed in.</summary>
    internal static Plan Plan { get; set; } =
        new(isQuick: false, Environment.GetEnvironmentVariable(Plan.CasesSetting));

    private protected static Case Load() => Plan.Case(Wanted).Grid;
}
