using Spanflow.Certification;
using Spanflow.Harness.Measuring;
using Spanflow.Harness.Nodal;
using Spanflow.Harness.Peers;
using Spanflow.Harness.Report;

namespace Spanflow.Harness.Sections;

/// <summary>A year of hourly loads on one network, each hour solved from the one before.</summary>
internal sealed class YearSection : ISection
{
    private const string JudgedCase = "2869_pegase";
    private const string WholeYear = $"{Ours.Name}, every hour";
    private const string Window = $"{Ours.Name}, around the peak";
    private const double ShareOfColdGoal = 0.25;

    // The certificate costs many times a warm solve. A prime, so that it falls on every time of day.
    private const int HoursPerCertificate = 251;

    // HiGHS gets a week, or two days where the harness must screen each of its rounds.
    private static readonly (Mode Mode, int WindowHours)[] Runs = [(Mode.Dc, 168), (Mode.N1, 48)];

    public string Name => "year";

    public string Title => "A year of hours";

    public IEnumerable<Job> Jobs(Plan plan)
    {
        if (plan.Find("year.csv") is not { } path)
        {
            plan.LeaveOut(
                "The year: put hourly factors, in a column `load_scale`, in `FOLDER/year.csv` and set "
                + $"`{Plan.CasesSetting}=FOLDER`.");
            return [];
        }

        double[] scales = LoadYear.ReadScales(path);
        var (input, hasHighs) = (plan.Case(JudgedCase), plan.Has(Peer.HighsSimplex));
        return Runs.Select(run => new Job($"{input.Name} {run.Mode}", () =>
        {
            var study = new Study(plan, input, run.Mode, plan.IsQuick ? [.. scales.Take(24)] : scales);
            return study.Measure(run.WindowHours, hasHighs);
        }));
    }

    public IEnumerable<Goal> Goals(IReadOnlyList<Row> rows) => Runs.Select(run =>
        new Goal($"the year on `{JudgedCase}`, `{run.Mode}`", "agrees; an hour costs at most 25% of a cold solve")
            .Judged(rows.Where(row => row.Case == JudgedCase && row.Mode == run.Mode.Name), Verdict));

    public void Describe(Page page, IReadOnlyList<Row> rows)
    {
        page.Text($"""
            Times are the mean of an hour, handing over the loads included; the cold solve is at the peak. Of the year,
            every {HoursPerCertificate}st hour and each that has a reference optimum is certified. HiGHS keeps its basis
            and its outage rows, is charged only its optimiser's time after the first hour, and runs on the consecutive
            hours around the peak, where Spanflow is timed again. Each of its hours is checked.
            """);
        page.Table(
            [
                "case", "mode", "cold solve", "hours", "an hour", "of cold",
                "hours around the peak", "Spanflow", "HiGHS", "ratio",
            ],
            rows.GroupBy(row => (row.Case, row.Mode)).Select(own => (string[])
            [
                own.Key.Case, own.Key.Mode, Show.Time(own.Of(Ours.Name)),
                Show.Count(own.Of(WholeYear)?["hours"]), Mean(own.Of(WholeYear)), Show.Percent(ShareOfCold(own), 1),
                Show.Count(own.Of(Window)?["hours"]), Mean(own.Of(Window)), Mean(own.Of(Peer.HighsSimplex.Name)),
                Show.Ratio(own.Of(Peer.HighsSimplex.Name)?["mean_ms"] / own.Of(Window)?["mean_ms"]),
            ]),
            labels: 2);

        static string Mean(Row? row) => row is { IsOk: false } ? row.Status : Show.Number(row?["mean_ms"]);
    }

    private static (bool?, string) Verdict(Row[] rows) => rows.Of(WholeYear)?["reference_hours"] is > 0 and var hours
        ? (ShareOfCold(rows) <= ShareOfColdGoal, $"{hours} reference hours agree; {Show.Percent(ShareOfCold(rows), 1)}")
        : (null, "");

    private static double? ShareOfCold(IEnumerable<Row> rows) =>
        rows.Of(WholeYear)?["mean_ms"] / rows.Of(Ours.Name)?.Ms;

    /// <summary>Hours count from 0 here.</summary>
    private sealed class Study(Plan plan, BenchCase input, Mode mode, double[] scales)
    {
        private readonly Ours ours = new(plan);
        private readonly Certifier certifier = new(mode.Options with { Threads = null });
        private readonly Dictionary<int, double> reference = LoadYear.ReferenceOptima(input.Name, mode);
        private readonly Dictionary<int, double> optima = [];

        public List<Row> Measure(int windowHours, bool withHighs)
        {
            windowHours = Math.Min(windowHours, scales.Length);
            int first = Math.Clamp(scales.IndexOf(scales.Max()) - windowHours / 2, 0, scales.Length - windowHours);
            int[] window = [.. Enumerable.Range(first, windowHours)];
            List<Row> rows =
            [
                ours.Measure(input, mode),
                OursOver(WholeYear, [.. Enumerable.Range(0, scales.Length)])
                    .With("reference_hours", reference.Keys.Count(optima.ContainsKey)),
                OursOver(Window, window),
            ];
            if (withHighs)
                rows.Add(HighsOver(window));
            return rows;
        }

        private static Row WithHours(Row row, List<double> timesMs) =>
            row.With(Spread.Of(timesMs)).With("mean_ms", timesMs.Average()).With("hours", timesMs.Count);

        private Row OursOver(string solver, int[] hours) => input.NewRow(mode, solver).Try(row =>
        {
            ours.PrimeWarm(mode.Options);
            OnlineDispatcher dispatcher = ours.Open(input.Grid, mode.Options);
            Ours.Resolve(dispatcher, Loads.Of(input.Grid, scales[Math.Max(0, hours[0] - 1)]));
            return WithHours(row, [.. hours.Select(hour => SolveHour(dispatcher, hour))]);
        });

        private double SolveHour(OnlineDispatcher dispatcher, int hour)
        {
            double[] loadsMw = Loads.Of(input.Grid, scales[hour]);
            DispatchResult result = null!;
            TimeSpan time = Sampler.Clock(() => result = Ours.Resolve(dispatcher, loadsMw));
            optima[hour] = result.Objective!.Value;
            if (reference.TryGetValue(hour, out double optimum))
                Agreement.Require(optima[hour], optimum, mode.HasLosses);
            if (reference.ContainsKey(hour) || hour % HoursPerCertificate == 0)
                Ours.Certify(dispatcher.Case, result, certifier);
            return time.TotalMilliseconds;
        }

        private Row HighsOver(int[] hours) => input.NewRow(mode, Peer.HighsSimplex.Name).Try(row =>
        {
            using var highs = new WarmHighs(new NodalNetwork(input.Grid, mode.Options), plan.SolveLimit);
            highs.Solve(scales[Math.Max(0, hours[0] - 1)]);
            return WithHours(row, [.. hours.Select(hour =>
            {
                PeerAnswer answer = highs.Solve(scales[hour]);
                answer.Check(Loads.Scaled(input.Grid, scales[hour]), certifier);
                double? optimum = optima.TryGetValue(hour, out double known) ? known : null;
                Agreement.Require(answer.Result.Objective!.Value, optimum, mode.HasLosses);
                return answer.Time.TotalMilliseconds;
            })]);
        });
    }
}
