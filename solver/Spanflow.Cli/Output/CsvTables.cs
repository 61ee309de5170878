using System.Globalization;
using nietras.SeparatedValues;

namespace Spanflow.Cli.Output;

/// <summary>Writes a result's generators, branches and buses as CSV, under the names that the JSON uses.</summary>
internal static class CsvTables
{
    public static readonly IReadOnlyList<string> FileNames = ["generators.csv", "branches.csv", "buses.csv"];

    /// <summary>Writes the three tables into a folder, which is made if need be.</summary>
    public static void Write(string folder, DispatchResult result)
    {
        Directory.CreateDirectory(folder);
        WriteTable(
            Path.Join(folder, FileNames[0]),
            ["row", "bus", "in_service", "p_mw"],
            result.Generators,
            unit => [Cell(unit.Row), Cell(unit.Bus), Cell(unit.InService), Cell(unit.OutputMw)]);
        WriteTable(
            Path.Join(folder, FileNames[1]),
            ["row", "from", "to", "in_service", "flow_mw", "loss_mw", "shadow_price", "overload_mw", "worst_outage"],
            result.Branches,
            branch =>
            [
                Cell(branch.Row), Cell(branch.From), Cell(branch.To), Cell(branch.InService), Cell(branch.FlowMw),
                Cell(branch.LossMw), Cell(branch.ShadowPrice), Cell(branch.OverloadMw), Cell(branch.WorstOutage),
            ]);
        WriteTable(
            Path.Join(folder, FileNames[2]),
            ["bus", "in_service", "angle_deg", "price", "price_energy", "price_loss", "price_congestion", "name"],
            result.Buses,
            bus =>
            [
                Cell(bus.Number), Cell(bus.InService), Cell(bus.AngleDeg), Cell(bus.Price), Cell(bus.EnergyPrice),
                Cell(bus.LossPrice), Cell(bus.CongestionPrice), SpreadsheetText.Escape(bus.Name ?? ""),
            ]);
    }

    /// <summary>A figure that reads back exactly; empty where there is none. Adding 0 drops the sign of -0.</summary>
    public static string Cell(double? figure) =>
        figure is { } value && double.IsFinite(value) ? (value + 0.0).ToString(CultureInfo.InvariantCulture) : "";

    private static string Cell(long? number) => number?.ToString(CultureInfo.InvariantCulture) ?? "";

    private static string Cell(bool flag) => flag ? "true" : "false";

    private static void WriteTable<T>(string path, string[] columns, IReadOnlyList<T> rows, Func<T, string[]> cells) =>
        AtomicFile.WriteText(path, text =>
        {
            using SepWriter writer = Sep.New(',').Writer(options => options with { Escape = true })
                .To(text, leaveOpen: true);
            writer.Header.Add(columns);
            writer.Header.Write();
            foreach (T item in rows)
            {
                using SepWriter.Row row = writer.NewRow();
                row[columns].Set(cells(item));
            }
        });
}
