using Spanflow.Harness.Measuring;
using Spanflow.Harness.Report;

namespace Spanflow.Harness.Paper;

/// <summary>The paper's Tables 3, 4 and 5, with Spanflow's figures beside the printed ones.</summary>
internal sealed class PaperTables(Page page, IReadOnlyList<Row> rows)
{
    public void Write()
    {
        page.Text("""
            The IEEE 30-bus system of `cases/ieee30.m`, beside the figures printed by Zhu, Irving and Xu (1998). Each
            difference is Spanflow's figure less the paper's.
            """);
        WriteTable3();
        WriteTable4();
        WriteTable5();
    }

    private static string Signed(double? value, int decimals) => value is { } known
        ? (Math.Round(known, decimals) > 0 ? "+" : "") + Show.Fixed(Math.Round(known, decimals) + 0.0, decimals)
        : Show.Nothing;

    private static string[] Beside(double printed, double? ours, int decimals) =>
        [Show.Fixed(ours, decimals), Signed(ours - printed, decimals)];

    private double? Figure(Mode run, string figure) =>
        rows.FirstOrDefault(row => row.Mode == run.Name && row.IsOk)?[figure];

    private void WriteTable3()
    {
        page.Heading(3, "Table 3: without N-1 security");
        page.Text("`series` is the paper's own branch model, `--branch-model series`.");
        page.Table(
            ["", "paper", "Spanflow", "difference", "`series`", "difference"],
            Dispatch(PrintedRun.Table3, PaperRun.Default, PaperRun.Series));
    }

    private void WriteTable4()
    {
        page.Heading(3, "Table 4: with N-1 security");
        page.Text("""
            The printed dispatch is not secure at the paper's ratings: bus 1 sends 141 MW over two branches of 130 MW.
            So Spanflow is shown at those ratings, and with 8% more after an outage, `--emergency-scale 1.08`.
            """);
        Mode[] runs = [PaperRun.Secure, PaperRun.Eased];
        page.Table(
            ["", "paper", "as rated", "difference", "8% more", "difference"],
            [
                .. Dispatch(PrintedRun.Table4, runs),
                ["overload left, MW", Show.Nothing, .. Alone(run => Show.Fixed(Figure(run, "overload_mw"), 3))],
                ["time, ms", Show.Count(PrintedRun.WithKvl.Ms), .. Alone(run => Show.Number(Figure(run, "median_ms")))],
            ]);
        if (Figure(PaperRun.Eased, "median_ms") is { } ms)
        {
            page.Text($"""
                The paper took {PrintedRun.WithKvl.Ms / 1000:F3} s on an {PrintedRun.Computer}.
                Spanflow takes {Show.Number(ms / 1000)} s on one thread of {rows.First(row => row.IsOk).Detail}.
                The two times compare machines far more than methods.
                """);
        }

        IEnumerable<string> Alone(Func<Mode, string> cell) => runs.SelectMany(run => (string[])[cell(run), ""]);
    }

    private void WriteTable5()
    {
        page.Heading(3, "Table 5: the effect of KVL");
        page.Text($"""
            Spanflow runs with 8% more after an outage and without the outage of branch 36, which no dispatch survives
            at the paper's ratings. The paper does not define its error. Spanflow's is that of the total generation,
            against the {PrintedRun.ExactGenerationMw:F2} MW of the exact method in the paper's Table 4;
            that gives the paper's own figure with KVL to within rounding, though not the one without.
            """);
        var (with, without) = (PrintedRun.WithKvl, PrintedRun.WithoutKvl);
        page.Table(
            ["", "paper", "Spanflow", "difference"],
            [
                .. Lines("error", "%", (without.ErrorPercent, with.ErrorPercent), ErrorPercent, 4),
                .. Lines("loss", "MW", (without.LossMw, with.LossMw), run => Figure(run, "loss_mw"), 3),
                .. Lines("time", "ms", (without.Ms, with.Ms), run => Figure(run, "median_ms"), 3),
            ]);

        double? ErrorPercent(Mode run) => Figure(run, "generation_mw") is { } mw
            ? 100 * Math.Abs(mw / PrintedRun.ExactGenerationMw - 1)
            : null;

        static string[][] Lines(
            string name, string unit, (double Without, double With) printed, Func<Mode, double?> ours, int decimals)
        {
            (double? without, double? with) = (ours(PaperRun.WithoutKvl), ours(PaperRun.WithKvl));
            return
            [
                Line("without KVL", printed.Without, without),
                Line("with KVL", printed.With, with),
                Line("added by KVL", printed.With - printed.Without, with - without),
            ];

            string[] Line(string label, double paper, double? found) =>
                [$"{name} {label}, {unit}", Show.Fixed(paper, decimals), .. Beside(paper, found, decimals)];
        }
    }

    private string[][] Dispatch(PrintedRun printed, params Mode[] runs)
    {
        return
        [
            .. PaperRun.Input.Grid.Generators.Zip(
                printed.OutputsMw, (unit, mw) => Line($"unit at bus {unit.Bus}, MW", mw, PaperRun.Output(unit.Bus), 2)),
            Line("generation, MW", printed.GenerationMw, "generation_mw", 3),
            Line("loss, MW", printed.LossMw, "loss_mw", 3),
            Line("cost, $/h", printed.Cost, "cost", 4),
            [
                "cost, %", "",
                .. runs.SelectMany(run => (string[])["", Signed(100 * (Figure(run, "cost") / printed.Cost - 1), 2)]),
            ],
        ];

        string[] Line(string label, double paper, string figure, int decimals) =>
        [
            label, Show.Fixed(paper, decimals), .. runs.SelectMany(run => Beside(paper, Figure(run, figure), decimals)),
        ];
    }
}
