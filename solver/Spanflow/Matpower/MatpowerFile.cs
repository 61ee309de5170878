using System.Globalization;
using Spanflow.Matpower;

namespace Spanflow;

/// <summary>Reads and writes cases in MATPOWER's text format.</summary>
public static class MatpowerFile
{
    /// <summary>Reads a case from a file.</summary>
    public static Case Read(string path) => Parse(File.ReadAllText(path));

    /// <summary>Reads a case from a stream.</summary>
    public static Case Read(Stream stream, string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        using var reader = new StreamReader(stream, leaveOpen: true);
        return Parse(reader.ReadToEnd());
    }

    /// <summary>Reads a case from its text, which must hold plain tables only.</summary>
    public static Case Parse(string text)
    {
        Dictionary<string, List<double[]>> tables = new() { ["dcline"] = [], ["dclinecost"] = [] };
        List<double[]>? table = null;
        double baseMva = 0;
        bool inNames = false;
        foreach (string raw in text.Split('\n'))
        {
            string line = raw.Split('%')[0].Trim();
            if (line.Length == 0 || line.StartsWith("function", StringComparison.Ordinal) || line.Contains(".version"))
                continue;
            if (inNames || line.EndsWith('{'))
                inNames = line != "};";
            else if (line == "];")
                table = null;
            else if (table is not null)
                table.Add(Numbers(line));
            else if (line.StartsWith("mpc.baseMVA =", StringComparison.Ordinal))
                baseMva = Numbers(line[13..])[0];
            else if (line.EndsWith("= [", StringComparison.Ordinal))
                tables[line[4..^3].Trim()] = table = [];
            else
                throw Refusal(line);
        }

        List<double[]> Table(string name) => tables.GetValueOrDefault(name) ?? throw Refusal(name);
        if (table is not null || Table("gencost").Count < Table("gen").Count)
            throw Refusal("the end of the file");
        return new Case(
            baseMva,
            Table("bus").Select(r => new Bus((long)r[0]) { Type = (BusType)r[1], LoadMw = r[2], ShuntMw = r[4], Area = (int)r[6] }),
            Table("gen").Select((r, i) => new Generator((long)r[0], r[9], r[8], CostOf(Table("gencost")[i])) { InService = r[7] > 0 }),
            Table("branch").Select(r => new Branch((long)r[0], (long)r[1], r[2], r[3])
            {
                RatingMw = r[5],
                EmergencyRatingMw = r[7],
                Tap = r[8],
                ShiftDeg = r[9],
                InService = r[10] > 0,
                MinAngleDeg = r.ElementAtOrDefault(11),
                MaxAngleDeg = r.ElementAtOrDefault(12),
            }),
            Table("dcline").Select((r, i) => new DcLink((long)r[0], (long)r[1], r[9], r[10])
            {
                InService = r[2] > 0,
                FixedLossMw = r[15],
                LossFraction = r[16],
                Cost = i < Table("dclinecost").Count ? CostOf(Table("dclinecost")[i]) : null,
            }));
    }

    /// <summary>Writes a case to a file.</summary>
    public static void Write(Case grid, string path)
    {
        using var writer = new StreamWriter(path);
        Write(grid, writer, Path.GetFileNameWithoutExtension(path));
    }

    /// <summary>Writes a case as a function with the given name.</summary>
    public static void Write(Case grid, TextWriter writer, string name) => new CaseWriter(writer).Write(grid, name);

    private static Cost CostOf(double[] row)
    {
        int count = (int)row[3];
        if (row[0] == 1)
            return new PiecewiseLinearCost(Enumerable.Range(0, count).Select(k => (row[4 + 2 * k], row[5 + 2 * k])));
        double Term(int power) => power < count ? row[3 + count - power] : 0;
        return Enumerable.Range(3, count).Any(power => Term(power) != 0)
            ? throw Refusal("a cubic cost")
            : new QuadraticCost(Term(2), Term(1), Term(0));
    }

    private static double[] Numbers(string line) =>
    [
        .. line.Replace("Inf", "Infinity").Split([' ', '\t', ';'], StringSplitOptions.RemoveEmptyEntries)
            .Select(cell => double.TryParse(cell, CultureInfo.InvariantCulture, out double value) ? value : throw Refusal(cell)),
    ];

    private static InvalidCaseException Refusal(string text) =>
        new(new CaseError(CaseErrorKind.UnsupportedStatement, $"cannot read {text}; write plain tables."));
}
