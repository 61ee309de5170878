using Spanflow.Harness.Measuring;
using Spanflow.Harness.Peers;

namespace Spanflow.Harness.Dense;

/// <summary>Times the sparse and the dense implementation in the same way, and certifies both off the clock.</summary>
internal sealed class Comparison(Plan plan)
{
    private const double BytesPerMb = 1e6;

    /// <summary>Small enough for the dense side to solve often, which brings its code to the top tier.</summary>
    private static Case Primer => Synthetic.Ieee30.Case;

    private readonly HashSet<Mode> primed = [];

    public (Row Sparse, Row Dense) Measure(BenchCase input, Mode mode)
    {
        DispatchOptions options = mode.Options with { TimeLimit = plan.SolveLimit };
        bool prime = primed.Add(mode);
        DispatchResult? first = null;
        return (Time(Ours.Name, grid => new(grid, options)), Time(DenseDispatcher.Name, OpenDense));

        OnlineDispatcher OpenDense(Case grid) => DenseDispatcher.Open(grid, options);

        Row Time(string solver, Func<Case, OnlineDispatcher> open) => input.NewRow(mode, solver).Try(row =>
        {
            if (prime)
                plan.Sampler.Prime(() => open(Primer).SolveUncertified());
            (DispatchResult result, long allocated) = (null!, 0);
            var timing = plan.Sampler.Time(() =>
            {
                long before = GC.GetAllocatedBytesForCurrentThread();
                result = Ours.Optimum(open(input.Grid).SolveUncertified());
                allocated = GC.GetAllocatedBytesForCurrentThread() - before;
            });
            row = row.With(timing)
                .With("residual_mw", Residual.Of(Ours.Certify(input.Grid, result)))
                .With("objective", result.Objective)
                .With("steps", result.Steps)
                .With("allocated_mb", allocated / BytesPerMb);
            if (solver == Ours.Name)
                first = result;
            return first is null || first == result ? row : WithDifferences(row, first, result);
        });
    }

    private static Row WithDifferences(Row row, DispatchResult sparse, DispatchResult dense)
    {
        // Two local optima may differ, and the table then shows by how much.
        if (!sparse.IsLocalOptimum && !dense.IsLocalOptimum)
            Agreement.Require(dense.Objective!.Value, sparse.Objective, hasLosses: false);
        return row
            .With("output_difference_mw", Largest(result => result.Generators.Select(unit => unit.OutputMw)))
            .With("flow_difference_mw", Largest(result => result.Branches.Select(branch => branch.FlowMw)))
            .With("price_difference", Largest(result => result.Buses.Select(bus => bus.Price)));

        double Largest(Func<DispatchResult, IEnumerable<double?>> figures) =>
            figures(sparse).Zip(figures(dense), (a, b) => Math.Abs(a - b ?? 0)).DefaultIfEmpty().Max();
    }
}
