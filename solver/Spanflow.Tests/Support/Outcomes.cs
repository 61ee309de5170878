using Spanflow.Certification;

namespace Spanflow.Tests.Support;

/// <summary>Assertions on how a solve ended.</summary>
internal static class Outcomes
{
    public const double ToleranceMw = 1e-5;

    /// <summary>Solves a case that must have a certified optimum.</summary>
    public static DispatchResult Optimum(Case grid, DispatchOptions options)
    {
        DispatchResult result = Dispatcher.Solve(grid, options);
        Assert.That(result.Status, Is.EqualTo(DispatchStatus.Optimal), Describe(result));
        return result;
    }

    /// <summary>Asserts that the result carries a certificate, and passes a new one that remembers nothing.</summary>
    public static void AssertCertified(Case grid, DispatchResult result)
    {
        Assert.That(result.Certificate?.Holds, Is.True, Describe(result));
        Assert.That(new Certifier(result.Options).Check(grid, result).Failures, Is.Empty);
    }

    public static string Describe(DispatchResult result) => string.Join(
        "; ",
        [$"{result.Status} after {result.Steps} steps", .. result.Certificate?.Failures ?? [], .. result.Warnings]);
}
