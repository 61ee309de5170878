using Spanflow.Cli.Batch;
using Spanflow.Tests.Cli;
using Spanflow.Tests.Support;
using static System.FormattableString;
using static Spanflow.Tests.Batch.StudyFolder;

namespace Spanflow.Tests.Batch;

internal sealed class BatchTests
{
    private static readonly Case Grid = MatpowerFile.Read(Ieee30);

    [Test]
    public void Solves_the_example_table()
    {
        using var study = new StudyFolder(File.ReadAllText(TestData.InRepository("cases", "ieee30-scenarios.csv")));
        ToolRun run = study.Solve();
        Assert.That(run.Output, Does.StartWith("9 scenarios: 8 optimal, 1 infeasible."));
        Assert.That(run.Error, Is.Empty);
        Assert.That(
            File.ReadAllText(study.Summary),
            Does.StartWith("scenario,status,objective,generation_cost,loss_mw,overload_mw"));
        Assert.That(study.Rows()[^1]["objective"], Is.Empty);
        Assert.That(study.Rows()[^1]["note"], Does.Contain("MW short"));
    }

    [TestCase("n", "none")]
    [TestCase("n-1", "quadratic")]
    public void Each_scenario_has_the_answer_of_a_cold_solve_of_the_changed_case(string security, string losses)
    {
        // The columns stand against the order in which they apply, and the case has a unit off and a branch open.
        var grid = new Case(
            Grid.BaseMva,
            Grid.Buses.Select(bus => bus with { Area = bus.Number < 15 ? 1 : 3 }),
            Grid.Generators.SetItem(3, Grid.Generators[3] with { InService = false }),
            Grid.Branches.SetItem(19, Grid.Branches[19] with { InService = false }));
        var random = new Random(6);
        double? Maybe(double value) => random.Next(2) == 0 ? null : value;
        double? Between(double least, double most) => Maybe(least + (most - least) * random.NextDouble());
        double?[][] rows =
        [
            .. Enumerable.Range(0, 100).Select(_ => (double?[])
            [
                Between(0, 15), Between(40, 75), Between(0.6, 1.1), Between(12, 35), Maybe(random.Next(2)),
                Maybe(random.Next(2)), Maybe(random.Next(2)), Maybe(random.Next(2)),
            ]),
        ];
        using var study = new StudyFolder(
            "s,bus_17_load_mw,area_3_load_mw,load_scale,gen_4_pmax_mw,gen_4_status,"
            + "branch_20_status,branch_13_status,branch_6_status\n"
            + string.Concat(rows.Select(row => $"s,{string.Join(',', row.Select(cell => Invariant($"{cell}")))}\n")));
        string path = Path.Join(study.Root, "grid.m");
        MatpowerFile.Write(grid, path);

        ToolRun run = ToolRun.Of(["batch", path, .. study.Command("--security", security, "--losses", losses)[2..]]);

        Assert.That(run.ExitCode, Is.Zero, run.Error);
        var options = new DispatchOptions
        {
            Security = security == "n" ? SecurityLevel.N : SecurityLevel.NMinus1,
            Losses = losses == "none" ? LossModel.None : LossModel.Quadratic,
        };
        double?[] expected = [.. rows.Select(row => Dispatcher.Solve(Changed(grid, row), options).Objective)];
        Assert.That(expected, Has.Some.Null.And.Some.Not.Null);
        Assert.That(
            study.Rows().Select(row => row["status"] == "infeasible" ? 0 : Number(row["objective"])),
            Is.EqualTo(expected.Select(objective => objective ?? 0)).Within(1e-4).Percent);
    }

    [Test]
    public void Writes_the_dispatch_flows_and_prices_on_request()
    {
        using var study = new StudyFolder("s,load_scale\nbase,\ntoo much,3\n");
        study.Solve("--dispatch", "--flows", "--prices");
        DispatchResult cold = Dispatcher.Solve(Grid);
        (string Output, IEnumerable<(string, double?)> Cells)[] tables =
        [
            ("dispatch", cold.Generators.Select(unit => ($"gen_{unit.Row}_p_mw", unit.OutputMw))),
            ("flows", cold.Branches.Select(branch => ($"branch_{branch.Row}_flow_mw", branch.FlowMw))),
            ("prices", cold.Buses.Select(bus => ($"bus_{bus.Number}_price", bus.Price))),
        ];
        foreach ((string output, IEnumerable<(string, double?)> cells) in tables)
        {
            List<Dictionary<string, string>> rows = study.Rows(output);
            Assert.That(rows[0].Skip(1).Select(cell => (cell.Key, (double?)Number(cell.Value))), Is.EqualTo(cells));
            Assert.That(rows[1].Values.Where(cell => cell != ""), Is.EqualTo(new[] { "too much" }));
        }
    }

    [Test]
    public void The_bytes_do_not_depend_on_the_thread_count()
    {
        string[] Outputs(string threads)
        {
            using var study = new StudyFolder(Hours(200));
            study.Solve("--security", "n-1", "--prices", "--threads", threads);
            return [File.ReadAllText(study.Summary), File.ReadAllText(Path.Join(study.Out, "prices.csv"))];
        }

        Assert.That(Outputs("5"), Is.EqualTo(Outputs("1")));
    }

    [Test]
    public void A_scenario_that_makes_the_case_invalid_is_a_row_and_leaves_no_trace()
    {
        using var study = new StudyFolder(
            "s,load_scale,gen_2_pmax_mw,gen_2_status\nbelow Pmin,0.7,5,\nbase,,,\nhuge,1e300,,\noff,0.7,0,0\n");
        study.Solve();
        List<Dictionary<string, string>> rows = study.Rows();
        Assert.That(
            rows.Select(row => row["status"]), Is.EqualTo(new[] { "invalid", "optimal", "invalid", "optimal" }));
        Assert.That(rows[0]["note"], Does.Contain("Pmax"));
        Assert.That(Number(rows[1]["objective"]), Is.EqualTo(Dispatcher.Solve(Grid).Objective).Within(1e-4).Percent);
    }

    [Test]
    public void A_fault_of_the_case_itself_is_bad_input()
    {
        using var study = new StudyFolder(Hours(4)) { Case = TestData.InRepository("cases", "bad", "resonant_loop.m") };
        Assert.That(study.Run().ExitCode, Is.EqualTo(1));
        Assert.That(study.Summary, Does.Not.Exist);
    }

    [Test]
    public void Labels_stay_text()
    {
        using var study = new StudyFolder("s,load_scale\n=1+1,\n@A1,\n007,\n-5,\n\"a,\"\"b\"\"\nc\",\nx;=1+1,\n,1\n");
        study.Solve("--prices");
        string[] labels = ["'=1+1", "'@A1", "007", "-5", "a,\"b\"\nc", "x;=1+1", ""];
        Assert.That(study.Rows().Select(row => row["scenario"]), Is.EqualTo(labels));
        Assert.That(study.Rows("prices").Select(row => row["scenario"]), Is.EqualTo(labels));
        Assert.That(File.ReadAllText(study.Summary), Does.Contain("\n\"x;=1+1\","));
    }

    [Test]
    public void Reads_the_table_from_standard_input()
    {
        using var study = new StudyFolder(Hours(5));
        ToolRun run = ToolRun.With(["batch", Ieee30, "--scenarios", "-", "--out", study.Out], Hours(5));
        Assert.That(run.ExitCode, Is.Zero, run.Error);
        study.AssertSummaryOfPlainRun();
    }

    [Test]
    public void Scenarios_without_an_answer_are_rows_and_are_tried_again()
    {
        using var study = new StudyFolder(Hours(9));
        Assert.That(study.Run("--time-limit", "0").ExitCode, Is.EqualTo(3));
        Assert.That(study.Rows().Select(row => row["status"]), Is.EqualTo(Enumerable.Repeat("limit", 9)));
        study.Solve();
        study.AssertSummaryOfPlainRun();
    }

    [TestCase("--shard 2/2", "--shard cannot be '2/2'")]
    [TestCase("--shard 1", "--shard cannot be '1'")]
    [TestCase("--shard 0/2 --list-missing 2", "Leave out --shard")]
    [TestCase("--security n-1 --outages 42", "42")]
    public void Refuses_flags_that_do_not_fit(string flags, string cause)
    {
        using var study = new StudyFolder(Hours(2));
        ToolRun run = study.Run(flags.Split(' '));
        Assert.That(run.Error, Does.Contain(cause));
        Assert.That(run.ExitCode, Is.EqualTo(1));
        Assert.That(study.Out, Does.Not.Exist);
    }

    [Test]
    public void Never_overwrites_its_own_table()
    {
        using var study = new StudyFolder("");
        string table = Path.Join(study.Root, "summary.csv");
        File.WriteAllText(table, Hours(2));
        Assert.That(ToolRun.Of("batch", Ieee30, "--scenarios", table, "--out", study.Root).ExitCode, Is.EqualTo(1));
        Assert.That(File.ReadAllText(table), Is.EqualTo(Hours(2)));
    }

    [TestCase(0, 0, "[........................] 0 of 100")]
    [TestCase(50, 40, "[############............] 50 of 100, 50 s left")]
    [TestCase(1, 0, "[........................] 1 of 100, 16 min left")]
    public void The_bar_reckons_the_time_left_from_this_run_alone(int done, int kept, string text) =>
        Assert.That(ProgressBar.Text(done, kept, 100, TimeSpan.FromSeconds(10)), Is.EqualTo(text));

    /// <summary>The case of one row of the random table, built from nothing.</summary>
    private static Case Changed(Case grid, double?[] row)
    {
        Bus[] buses = [.. grid.Buses.Select(bus => bus with { LoadMw = bus.LoadMw * (row[2] ?? 1) })];
        double areaScale = row[1] / buses.Where(bus => bus.Area == 3).Sum(bus => bus.LoadMw) ?? 1;
        buses = [.. buses.Select(bus => bus.Area == 3 ? bus with { LoadMw = bus.LoadMw * areaScale } : bus)];
        buses[16] = buses[16] with { LoadMw = row[0] ?? buses[16].LoadMw };
        Generator unit = grid.Generators[3];
        unit = unit with { MaxMw = row[3] ?? unit.MaxMw, InService = row[4] == 1 };
        Branch[] branches = [.. grid.Branches];
        foreach ((int branch, double? status) in new[] { (19, row[5]), (12, row[6]), (5, row[7]) })
        {
            if (status is not null)
                branches[branch] = branches[branch] with { InService = status == 1 };
        }

        return new Case(grid.BaseMva, buses, grid.Generators.SetItem(3, unit), branches);
    }
}
