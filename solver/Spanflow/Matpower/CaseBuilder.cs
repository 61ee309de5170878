using System.Runtime.InteropServices;

namespace Spanflow.Matpower;

/// <summary>Turns MATPOWER's columns into a case. Columns that a dispatch does not use may hold anything.</summary>
internal sealed class CaseBuilder(CaseFields fields, CaseSource source)
{
    private static readonly Matrix NoRows = new(0, 0, []);

    public Case Build()
    {
        double baseMva = fields.BaseMva();
        Matrix? buses = fields.Table("bus", columns: 5);
        Matrix units = fields.Table("gen", columns: 10) ?? NoRows;
        Matrix branches = fields.Table("branch", columns: 11) ?? NoRows;
        Matrix links = fields.Table("dcline", columns: 17, isOptional: true) ?? NoRows;
        CaseLimits.CheckRows(buses?.Rows ?? 0, units.Rows, branches.Rows, links.Rows, source);
        var unitCosts = CostTable.OfGenerators(fields, units.Rows, source);
        var linkCosts = CostTable.OfLinks(fields, links.Rows, source);

        // Without the buses every other row would be an error too.
        if (buses is null)
            source.ThrowIfInvalid();
        fields.WarnOfExtensions();
        return new Case(
            baseMva,
            ImmutableCollectionsMarshal.AsImmutableArray(Buses(buses ?? NoRows)),
            ImmutableCollectionsMarshal.AsImmutableArray(Generators(units, unitCosts)),
            ImmutableCollectionsMarshal.AsImmutableArray(Branches(branches, fields.HasAngleLimits(branches, units))),
            ImmutableCollectionsMarshal.AsImmutableArray(Links(links, linkCosts)),
            source);
    }

    private Bus[] Buses(Matrix table)
    {
        List<Value>? names = fields.BusNames(table.Rows);
        var buses = new Bus[table.Rows];
        for (int index = 0; index < buses.Length; index++)
        {
            ReadOnlySpan<double> row = table.Row(index);
            long number = BusNumber(row[0], "bus", index);
            bool hasType = row[1] is 1 or 2 or 3 or 4;
            if (!hasType)
                Check("bus", index, number).Invalid("type", row[1], CaseValidator.BusTypeRemedy);
            buses[index] = new Bus(number)
            {
                Type = hasType ? (BusType)row[1] : BusType.Load,
                LoadMw = row[2],
                ShuntMw = row[4],
                Area = row.Length <= 6 ? 1 : row[6] == (int)row[6] ? (int)row[6] : 0,
                Name = names?[index] is Text { Content.Length: > 0 } name ? name.Content : null,
            };
        }

        return buses;
    }

    private Generator[] Generators(Matrix table, CostTable costs)
    {
        var units = new Generator[table.Rows];
        for (int index = 0; index < units.Length; index++)
        {
            ReadOnlySpan<double> row = table.Row(index);
            long bus = BusNumber(row[0], "gen", index);
            units[index] = new Generator(bus, row[9], row[8], costs.Of(index) ?? CostTable.Free)
            {
                InService = IsOn(row[7], "gen", index),
            };
        }

        return units;
    }

    private Branch[] Branches(Matrix table, bool hasAngleLimits)
    {
        var branches = new Branch[table.Rows];
        for (int index = 0; index < branches.Length; index++)
        {
            ReadOnlySpan<double> row = table.Row(index);
            long from = BusNumber(row[0], "branch", index), to = BusNumber(row[1], "branch", index);
            branches[index] = new Branch(from, to, row[2], row[3])
            {
                RatingMw = row[5],
                EmergencyRatingMw = row[7],
                Tap = row[8],
                ShiftDeg = row[9],
                InService = IsOn(row[10], "branch", index),
                MinAngleDeg = hasAngleLimits ? row[11] : 0,
                MaxAngleDeg = hasAngleLimits ? row[12] : 0,
            };
        }

        return branches;
    }

    private DcLink[] Links(Matrix table, CostTable costs)
    {
        var links = new DcLink[table.Rows];
        for (int index = 0; index < links.Length; index++)
        {
            ReadOnlySpan<double> row = table.Row(index);
            long from = BusNumber(row[0], "dcline", index), to = BusNumber(row[1], "dcline", index);
            links[index] = new DcLink(from, to, row[9], row[10])
            {
                InService = IsOn(row[2], "dcline", index),
                FixedLossMw = row[15],
                LossFraction = row[16],
                Cost = costs.Of(index),
            };
        }

        return links;
    }

    private RowCheck Check(string table, int index, long? bus = null) => new(table, index + 1, source.Errors, bus);

    private long BusNumber(double value, string table, int index)
    {
        if (value is >= 0 and <= CaseLimits.BusNumber && value == (long)value)
            return (long)value;
        Check(table, index).Invalid("the bus number", value, CaseValidator.BusNumberRemedy);
        return CaseValidator.RefusedBusNumber;
    }

    private bool IsOn(double status, string table, int index)
    {
        if (double.IsNaN(status))
            Check(table, index).Invalid("status", status, "give 1 for in service or 0 for out");
        return status > 0;
    }
}
