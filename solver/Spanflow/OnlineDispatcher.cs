using Spanflow.Certification;
using Spanflow.Optimization;
using Spanflow.Results;
using Spanflow.Solving;
using Spanflow.Timing;

namespace Spanflow;

/// <summary>
/// Solves one network again and again as it changes, each time from the last optimum. Rows count from 1. A change that
/// is refused throws <see cref="InvalidCaseException"/> and changes nothing; after that, or a solve that was stopped or
/// infeasible, the object is as usable as before. It serves one thread at a time, and separate objects share nothing.
/// </summary>
public sealed class OnlineDispatcher
{
    private readonly EditedCase edited;
    private readonly SolveClock clock;
    private readonly Engine engine;
    private readonly Certifier certifier;

    /// <summary>Takes a case and the options for all its solves. No work is done until the first.</summary>
    /// <exception cref="InvalidCaseException">The options name an outage that the case does not have.</exception>
    /// <exception cref="ArgumentException">An option is out of range.</exception>
    public OnlineDispatcher(Case grid, DispatchOptions? options = null)
        : this(grid, options, newBasis: null)
    {
    }

    /// <summary>Runs the same iteration on another basis.</summary>
    internal OnlineDispatcher(Case grid, DispatchOptions? options, Func<Problem, Basis>? newBasis)
    {
        ArgumentNullException.ThrowIfNull(grid);
        Options = OptionCheck.Checked(options ?? new(), grid);
        (edited, clock, certifier) = (new EditedCase(grid), new SolveClock(Options), new Certifier(Options));
        engine = new Engine(Options, clock, newBasis);
    }

    /// <summary>The case with all changes so far.</summary>
    public Case Case => edited.Whole;

    /// <summary>The options of every solve.</summary>
    public DispatchOptions Options { get; }

    /// <summary>Sets the load of the bus with this number.</summary>
    public void SetLoad(long bus, double loadMw) => edited.SetLoad(bus, loadMw);

    /// <summary>Sets every load: one for each row of the bus table.</summary>
    /// <exception cref="ArgumentException">The number of loads is not the number of buses.</exception>
    public void SetLoads(ReadOnlySpan<double> loadsMw) => edited.SetLoads(loadsMw);

    /// <summary>Sets a generator's least and greatest output.</summary>
    public void SetGeneratorLimits(int row, double minMw, double maxMw) =>
        edited.Replace(row, edited.Generator(row) with { MinMw = minMw, MaxMw = maxMw }, Change.Offers);

    /// <summary>Sets a generator's cost.</summary>
    public void SetGeneratorCost(int row, Cost cost) =>
        edited.Replace(row, edited.Generator(row) with { Cost = cost }, Change.Offers);

    /// <summary>Switches a generator on or off.</summary>
    public void SetGeneratorStatus(int row, bool inService) =>
        edited.Replace(row, edited.Generator(row) with { InService = inService }, Change.UnitStatus);

    /// <summary>Sets a branch's limits, with the meanings of 0 that <see cref="Branch"/> gives.</summary>
    public void SetBranchRatings(int row, double ratingMw, double emergencyRatingMw)
    {
        Branch rated = edited.Branch(row) with { RatingMw = ratingMw, EmergencyRatingMw = emergencyRatingMw };
        edited.Replace(row, rated, Change.Ratings);
    }

    /// <summary>Closes or opens a branch, which may join or split islands.</summary>
    public void SetBranchStatus(int row, bool inService) =>
        edited.Replace(row, edited.Branch(row) with { InService = inService }, Change.Topology);

    /// <summary>Solves the case as it now stands, and certifies the answer.</summary>
    /// <param name="progress">Called on the solving thread.</param>
    /// <param name="cancellationToken">Ends the solve with <see cref="DispatchStatus.Limit"/>, not by throwing.</param>
    /// <exception cref="InvalidCaseException">The case has no defined answer under these options.</exception>
    public DispatchResult Solve(
        IProgress<DispatchProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        clock.Restart(progress, cancellationToken);

        // A failed warm solve is worth a cold one, and a DC link may have come to rest the wrong way round.
        int attempts = (engine.IsWarm ? 1 : 0) + (edited.WithoutLoads.DcLinks.IsEmpty ? 1 : 2);
        for (int attempt = 0; ; attempt++)
        {
            DispatchResult result = Certify(Optimise(attempt), cancellationToken);
            if (result.Status != DispatchStatus.Failed)
                return result;
            engine.Cool();
            if (attempt + 1 == attempts)
                return result;
        }
    }

    /// <summary>
    /// What <see cref="DispatchResult.SolveTime"/> measures, for benchmarks that check the answer apart.
    /// </summary>
    internal DispatchResult SolveUncertified(CancellationToken cancellationToken = default)
    {
        clock.Restart(null, cancellationToken);
        return Optimise(attempt: 0);
    }

    private DispatchResult Optimise(int attempt)
    {
        try
        {
            engine.Note(edited.TakeChanges());
            return Report(engine.Solve(edited.WithoutLoads, edited.LoadsMw, attempt));
        }
        catch (OperationCanceledException) when (clock.IsOver)
        {
            return Report(new(DispatchStatus.Limit, null, []));
        }
    }

    private DispatchResult Report(Answer answer)
    {
        Case grid = edited.WithoutLoads;
        DispatchResult result;
        using (clock.Measure(Phase.Result))
            result = new ResultTables(grid, answer.Solution).ToResult(answer.Status, Options);
        var phases = new PhaseStatistics[SolveClock.PhaseNames.Length];
        for (int phase = 0; phase < phases.Length; phase++)
        {
            (long count, TimeSpan? time, long? bytes) = clock.Spent((Phase)phase);
            phases[phase] = new(SolveClock.PhaseNames[phase], count, time, bytes);
        }

        return result with
        {
            Infeasibilities = answer.Causes,
            IslandingOutages = Array.AsReadOnly(engine.IslandingOutages),
            Warnings = answer.Status is DispatchStatus.Failed or DispatchStatus.Limit
                ? [.. grid.Warnings, .. Trouble.Explain(answer.Status, grid, Options)]
                : grid.Warnings,
            Steps = clock.Steps,
            Phases = phases,
            SolveTime = clock.Elapsed,
        };
    }

    private DispatchResult Certify(DispatchResult result, CancellationToken cancellationToken)
    {
        if (result.Status != DispatchStatus.Optimal)
            return result;
        clock.Report("certifying");
        using CancellationTokenSource? deadline = clock.LinkDeadline();
        try
        {
            Certificate certificate = certifier.Check(Case, result, deadline?.Token ?? cancellationToken);
            DispatchStatus status = certificate.Holds ? DispatchStatus.Optimal : DispatchStatus.Failed;
            return result with { Certificate = certificate, Status = status };
        }
        catch (OperationCanceledException)
        {
            return Report(new(DispatchStatus.Limit, null, []));
        }
    }
}
