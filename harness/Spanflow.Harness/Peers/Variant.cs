using Spanflow.Harness.Nodal;

namespace Spanflow.Harness.Peers;

/// <summary>One way to run a peer: a formulation and settings.</summary>
internal sealed record Variant(string Description, Func<NodalNetwork, TimeSpan, PeerAnswer> Method)
{
    /// <summary>Whether it is slower but surer, and worth running only after the others have failed.</summary>
    public bool IsFallback { get; init; }

    public static Variant Highs(Formulation formulation, params string[] settings) =>
        Full(formulation, settings, (problem, limit) => new HighsOptimiser(problem, settings, limit));

    /// <param name="settings">Those that set it apart from Ipopt's other variants.</param>
    public static Variant Ipopt(Formulation formulation, params string[] settings) =>
        Full(formulation, settings, (problem, limit) => new IpoptOptimiser(problem, settings, limit));

    /// <summary>Solves a case from nothing. The answer is not yet checked.</summary>
    /// <exception cref="NoAnswerException">The peer found no optimum within the limit.</exception>
    public PeerAnswer Solve(Case grid, DispatchOptions options, TimeSpan limit) =>
        Method(new NodalNetwork(grid, options), limit);

    public override string ToString() => Description;

    private static Variant Full(
        Formulation formulation, string[] settings, Func<Problem, TimeSpan, IOptimiser> create) =>
        new(string.Join(' ', settings.Prepend(formulation.ToString())), (network, limit) =>
        {
            var model = new NetworkModel(network, formulation);
            using IOptimiser optimiser = create(model.Problem, limit);
            return new PeerSession(model, optimiser).Solve();
        });
}
