using Spanflow.Network;

namespace Spanflow.Optimization;

/// <summary>The reduced-gradient method, on any basis. It starts from wherever the variables and multipliers are.</summary>
internal sealed class ReducedGradient
{
    private const int MostRounds = 200;
    private const int MostNewtonSteps = 2000;

    private readonly Basis basis;
    private readonly Problem problem;
    private readonly IOutageScreen? outages;
    private readonly Pricing pricing;
    private readonly Metric metric;
    private readonly Projection projection;
    private readonly ReducedNewton newton;
    private readonly StepLength stepLength;
    private double lastError;
    private int pairs;

    public ReducedGradient(Basis basis, IOutageScreen? outages)
    {
        (this.basis, problem, this.outages) = (basis, basis.Problem, outages);
        (pricing, metric) = (new Pricing(basis), new Metric(basis));
        (projection, newton) = (new Projection(basis, pricing), basis.NewtonStep(pricing));
        (stepLength, Links) = (new StepLength(basis, projection, metric), new LinkDirections(problem.Offers, problem.Variables));
    }

    public Basis Basis => basis;

    public LinkDirections Links { get; }

    public Outcome Run()
    {
        lastError = double.PositiveInfinity;
        for (int round = 0; round < MostRounds; round++)
        {
            Outcome outcome = Linearise() ? projection.Run() : Outcome.Failed;
            if (outcome == Outcome.Solved)
                outcome = Descend();
            if (outcome == Outcome.Infeasible && Links.TurnAnother())
            {
                basis.Multipliers.Clear();
                continue;
            }

            if (outcome != Outcome.Solved)
                return outcome;
            basis.UpdatePrices();
            bool settled = LossesHaveSettled(round) && Violation() <= 1;
            bool secure = outages?.Screen(basis.Flow, problem.Watchlist) != true;
            if (Knobs.Trace > 0) Console.WriteLine($"round {round} steps {problem.Clock.Steps} rows {basis.RowCount} err {problem.Losses.Error(basis.Flow, basis.BusPrice, pricing.Level)} viol {Violation():g3} secure {secure} pairs {problem.Watchlist.Pairs.Length} damp {problem.Losses.Damping} t {problem.Clock.Elapsed.TotalMilliseconds}");
            if (settled && secure && !Links.Settle(pricing.Gradient, pricing.Tolerance))
                return Outcome.Solved;
            if (problem.Network.HasLosses)
                problem.Losses.MoveTo(basis.Flow, basis.BusPrice);
        }

        return Outcome.Failed;
    }

    private double Violation() => pricing.Violation(pricing.Gradient, freeOnly: false);

    private bool Linearise()
    {
        if (!basis.Linearise())
            return false;
        metric.Renew(wide: problem.Variables.LinearWeight == 0 || (Knobs.Wide > 0 && problem.Watchlist.Pairs.Length > pairs * 1.1));
        pairs = problem.Watchlist.Pairs.Length;
        pricing.RenewPrices();
        if (problem.Losses.IsActive)
            basis.UpdateLossGradient();
        return true;
    }

    /// <summary>Minimises the quadratic model from a feasible point, no more closely than the model deserves.</summary>
    private Outcome Descend()
    {
        if (problem.Losses.IsActive)
            basis.UpdateLossGradient();
        stepLength.ResetRadius();
        double target = 1;
        for (int step = 0; step < MostNewtonSteps; step++)
        {
            pricing.Reprice();
            double violation = Violation();
            if (Knobs.Trace > 1) Console.WriteLine($"  viol {violation:g3} steps {problem.Clock.Steps}");
            if (step == 0 && problem.Network.HasLosses)
                target = !problem.Losses.IsActive ? double.PositiveInfinity : Math.Max(1, violation * Math.Min(Knobs.Force, Math.Sqrt(violation * Tolerances.Stationarity) * Knobs.Force));
            if (violation <= target || (step >= Knobs.Inner && problem.Network.HasLosses))
                return Outcome.Solved;
            problem.Clock.CountStep();
            bool wide = metric.IsWide;
            if (wide || (step > Knobs.B && newton.WasCut))
                metric.Sharpen();
            newton.Find(wide || step < Knobs.NoCg ? double.PositiveInfinity : Math.Max(target / 4, violation * Knobs.Cg), stepLength.Radius);
            projection.Hold = Knobs.D > 0 && newton.WasCut && pricing.Violation(pricing.Gradient, freeOnly: true) > Knobs.D * violation;
            Outcome outcome = stepLength.Take(newton);
            projection.Hold = false;
            if (outcome != Outcome.Solved)
                return outcome;
        }

        return Outcome.Failed;
    }

    private bool LossesHaveSettled(int round)
    {
        if (!problem.Network.HasLosses)
            return true;
        (double mw, double relative) = problem.Losses.Error(basis.Flow, basis.BusPrice, pricing.Level);
        bool oscillates = round >= 5 && mw > 1e-3 && mw > 0.9 * lastError;
        problem.Losses.Damping = oscillates ? Math.Max(4 * problem.Losses.Damping, problem.PriceScale) : problem.Losses.Damping > 0.1 * problem.PriceScale ? problem.Losses.Damping / 4 : 0;
        lastError = mw;
        return problem.Losses.IsActive && mw <= Tolerances.LossMw && relative <= Tolerances.Stationarity;
    }
}
