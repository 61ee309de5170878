using System.Globalization;

namespace Spanflow.Matpower;

/// <summary>Writes a case as a MATPOWER function of version 2, with neutral values where a dispatch has none.</summary>
internal sealed class CaseWriter(TextWriter writer)
{
    /// <summary>MATLAB's <c>namelengthmax</c>.</summary>
    private const int LongestName = 63;

    public void Write(Case grid, string name)
    {
        writer.Write($"function mpc = {FunctionName(name)}\n");
        writer.Write("% Written by Spanflow. Active power only: the reactive and voltage columns are neutral.\n");
        writer.Write("mpc.version = '2';\nmpc.baseMVA = ");
        Number(grid.BaseMva);
        writer.Write(";\n");

        Table("bus", "bus_i type Pd Qd Gs Bs area Vm Va baseKV zone Vmax Vmin", grid.Buses, bus =>
            [bus.Number, (int)bus.Type, bus.LoadMw, 0, bus.ShuntMw, 0, bus.Area, 1, 0, 1, 1, 1.1, 0.9]);
        Table("gen", "bus Pg Qg Qmax Qmin Vg mBase status Pmax Pmin", grid.Generators, unit =>
            [unit.Bus, 0, 0, 0, 0, 1, grid.BaseMva, unit.InService ? 1 : 0, unit.MaxMw, unit.MinMw], columns: 21);
        Table("branch", "fbus tbus r x b rateA rateB rateC ratio angle status angmin angmax", grid.Branches, branch =>
        [
            branch.From, branch.To, branch.ResistancePu, branch.ReactancePu, 0, branch.RatingMw, 0,
            branch.EmergencyRatingMw, branch.Tap, branch.ShiftDeg, branch.InService ? 1 : 0,
            branch.MinAngleDeg, branch.MaxAngleDeg,
        ]);
        Costs("gencost", grid.Generators.Select(unit => unit.Cost));
        if (grid.DcLinks.Length > 0)
            Links(grid.DcLinks);
        if (grid.Buses.Any(bus => bus.Name is not null))
            Names(grid.Buses);
    }

    private static string FunctionName(string name)
    {
        string word = string.Concat(name.Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '_'));
        if (word.Length == 0 || !char.IsAsciiLetter(word[0]) || Keywords.IsReserved(word))
            word = "case_" + word;
        return word[..Math.Min(word.Length, LongestName)];
    }

    private static double[] CostRow(Cost? cost) => cost switch
    {
        QuadraticCost curve => [2, 0, 0, 3, curve.Quadratic, curve.Linear, curve.Constant],
        PiecewiseLinearCost offer =>
        [
            1, 0, 0, offer.Points.Length,
            .. offer.Points.SelectMany(point => new[] { point.OutputMw, point.CostPerHour }),
        ],
        _ => [2, 0, 0, 1, 0],
    };

    private void Links(IReadOnlyList<DcLink> links)
    {
        const string Header = "fbus tbus status Pf Pt Qf Qt Vf Vt Pmin Pmax QminF QmaxF QminT QmaxT loss0 loss1";
        Table("dcline", Header, links, link =>
        [
            link.From, link.To, link.InService ? 1 : 0, 0, 0, 0, 0, 1, 1, link.MinMw, link.MaxMw, 0, 0, 0, 0,
            link.FixedLossMw, link.LossFraction,
        ]);
        if (links.Any(link => link.Cost is not null))
            Costs("dclinecost", links.Select(link => link.Cost));
    }

    private void Costs(string table, IEnumerable<Cost?> costs)
    {
        List<double[]> rows = [.. costs.Select(CostRow)];
        int columns = rows.Count > 0 ? rows.Max(row => row.Length) : 0;
        Table(table, "model startup shutdown n coefficients", rows, row => row, columns);
    }

    private void Table<T>(string table, string header, IReadOnlyList<T> rows, Func<T, double[]> cells, int columns = 0)
    {
        writer.Write($"\n%\t{header.Replace(' ', '\t')}\nmpc.{table} = [\n");
        foreach (T row in rows)
        {
            double[] values = cells(row);
            for (int column = 0; column < Math.Max(values.Length, columns); column++)
            {
                writer.Write('\t');
                Number(column < values.Length ? values[column] : 0);
            }

            writer.Write(";\n");
        }

        writer.Write("];\n");
    }

    /// <summary>The shortest digits that read back as the same number.</summary>
    private void Number(double value)
    {
        Span<char> digits = stackalloc char[32];
        value.TryFormat(digits, out int length, provider: CultureInfo.InvariantCulture);
        writer.Write(double.IsInfinity(value) ? value > 0 ? "Inf" : "-Inf" : digits[..length]);
    }

    private void Names(IReadOnlyList<Bus> buses)
    {
        writer.Write("\nmpc.bus_name = {\n");
        foreach (Bus bus in buses)
        {
            // Quotes cannot hold a line end, so a control character is spliced in by its code.
            string name = (bus.Name ?? "").Replace("'", "''", StringComparison.Ordinal);
            string spliced = string.Concat(
                name.Select(letter => letter < ' ' ? $"' char({(int)letter}) '" : $"{letter}"));
            writer.Write(spliced.Length == name.Length ? $"\t'{name}';\n" : $"\t['{spliced}'];\n");
        }

        writer.Write("};\n");
    }
}
