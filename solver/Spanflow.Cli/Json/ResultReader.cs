using System.Text.Json;
using Spanflow.Cli.Commands;
using Spanflow.Cli.Output;

namespace Spanflow.Cli.Json;

/// <summary>Reads back what a stored result claims about a case. Its own certificate is passed over.</summary>
internal sealed class ResultReader(Case grid)
{
    private const string OtherCase = "as in the case. Give the case that was solved";

    /// <exception cref="UsageException">The file is malformed, of a newer format, or of another case.</exception>
    public static DispatchResult Read(Stream stream, string name, Case grid)
    {
        using JsonDocument document = JsonFile.Parse(stream, name);
        var root = new JsonField(document.RootElement, name, "");
        int format = root["format"].Whole(1, int.MaxValue);
        if (format > ResultWriter.Format)
        {
            throw new UsageException(
                $"{name} has format {format}, but this version reads up to {ResultWriter.Format}. Update spanflow.");
        }

        return new ResultReader(grid).Result(root);
    }

    private static T[] Table<T>(JsonField table, int rows, Func<JsonField, int, T> read) =>
        table.Length() == rows ? table.Items(read) : throw table.Refusal($"a list of {rows}, {OtherCase}");

    private static long Same(JsonField field, long inCase) =>
        field.Number() == inCase ? inCase : throw field.Refusal($"{inCase}, {OtherCase}");

    private static int Row(JsonField item, int index) => (int)Same(item["row"], index + 1);

    private DispatchResult Result(JsonField root) => new(root["status"].Word(Words.Status), Options(root["options"]))
    {
        Generators = Table(root["generators"], grid.Generators.Length, Generator),
        Branches = Table(root["branches"], grid.Branches.Length, Branch),
        Buses = Table(root["buses"], grid.Buses.Length, Bus),
        DcLinks = Table(root["dc_links"], grid.DcLinks.Length, Link),
        Objective = root["objective"].NumberOrNull(),
        GenerationCost = root["generation_cost"].NumberOrNull(),
        LossMw = root["loss_mw"].NumberOrNull(),
        OverloadMw = root["overload_mw"].NumberOrNull(),
        IsLocalOptimum = root["local_optimum"].Boolean(),
        BindingLimits = root["binding_limits"].Items((limit, _) => Limit(limit)),
        IslandingOutages = BranchRows(root["islanding_outages"]),
    };

    private DispatchOptions Options(JsonField options) => new()
    {
        Security = options["security"].Word(Words.Security),
        Losses = options["losses"].Word(Words.Losses),
        BranchModel = options["branch_model"].Word(Words.BranchModel),
        EnforceKvl = options["kvl"].Boolean(),
        LossWeight = options["loss_weight"].Number(0, ModelOptions.Largest),
        OverloadPenalty = options["overload_penalty"].Number(0, ModelOptions.Largest),
        EmergencyScale = options["emergency_scale"].Number(ModelOptions.LeastScale, ModelOptions.Largest),
        Outages = options["outages"].IsNull ? null : BranchRows(options["outages"]),
        SkippedOutages = BranchRows(options["skip_outages"]),
    };

    private GeneratorResult Generator(JsonField unit, int index) => new(
        Row(unit, index),
        Same(unit["bus"], grid.Generators[index].Bus),
        unit["in_service"].Boolean(),
        unit["p_mw"].NumberOrNull());

    private BranchResult Branch(JsonField branch, int index) => new(
        Row(branch, index),
        Same(branch["from"], grid.Branches[index].From),
        Same(branch["to"], grid.Branches[index].To),
        branch["in_service"].Boolean())
    {
        FlowMw = branch["flow_mw"].NumberOrNull(),
        LossMw = branch["loss_mw"].NumberOrNull(),
        ShadowPrice = branch["shadow_price"].NumberOrNull(),
        OverloadMw = branch["overload_mw"].NumberOrNull(),
        WorstOutage = Outage(branch["worst_outage"]),
    };

    private BusResult Bus(JsonField bus, int index) => new(
        Same(bus["bus"], grid.Buses[index].Number), grid.Buses[index].Name, bus["in_service"].Boolean())
    {
        AngleDeg = bus["angle_deg"].NumberOrNull(),
        Price = bus["price"].NumberOrNull(),
        EnergyPrice = bus["price_energy"].NumberOrNull(),
        LossPrice = bus["price_loss"].NumberOrNull(),
        CongestionPrice = bus["price_congestion"].NumberOrNull(),
    };

    private DcLinkResult Link(JsonField link, int index) => new(
        Row(link, index),
        Same(link["from"], grid.DcLinks[index].From),
        Same(link["to"], grid.DcLinks[index].To),
        link["in_service"].Boolean(),
        link["sent_mw"].NumberOrNull(),
        link["received_mw"].NumberOrNull());

    private BindingLimit Limit(JsonField limit) => new(
        BranchRow(limit["branch"]),
        Outage(limit["outage"]),
        limit["direction"].Number() is (1 or -1) and var sign ? (int)sign : throw limit["direction"].Refusal("1 or -1"),
        limit["flow_mw"].Number(),
        limit["limit_mw"].Number(),
        limit["shadow_price"].Number());

    private int BranchRow(JsonField row) => row.Whole(1, grid.Branches.Length);

    private int[] BranchRows(JsonField rows) => rows.Items((row, _) => BranchRow(row));

    private int? Outage(JsonField row) => row.IsNull ? null : BranchRow(row);
}
