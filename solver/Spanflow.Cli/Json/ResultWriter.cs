using System.Text.Json;
using Spanflow.Cli.Output;

namespace Spanflow.Cli.Json;

/// <summary>Writes a result as docs/result.schema.json describes it. Only <c>timing_ms</c> ever varies.</summary>
internal static class ResultWriter
{
    public const int Format = 1;

    public static void Write(Stream stream, DispatchResult result, RunTimes timing)
    {
        using var json = new Utf8JsonWriter(stream, new JsonWriterOptions { Indented = true, NewLine = "\n" });
        json.WriteStartObject();
        json.WriteNumber("format"u8, Format);
        json.WriteString("status"u8, Words.Status[result.Status]);
        json.Figure("objective"u8, result.Objective);
        json.Figure("generation_cost"u8, result.GenerationCost);
        json.Figure("loss_mw"u8, result.LossMw);
        json.Figure("overload_mw"u8, result.OverloadMw);
        json.WriteBoolean("local_optimum"u8, result.IsLocalOptimum);
        json.Table("generators"u8, result.Generators, WriteGenerator);
        json.Table("branches"u8, result.Branches, WriteBranch);
        json.Table("buses"u8, result.Buses, WriteBus);
        json.Table("dc_links"u8, result.DcLinks, WriteLink);
        json.Table("binding_limits"u8, result.BindingLimits, WriteLimit);
        json.Rows("islanding_outages"u8, result.IslandingOutages);
        json.Table("infeasibility"u8, result.Infeasibilities, WriteInfeasibility);
        WriteOptions(json, result.Options);
        WriteCertificate(json, result.Certificate);
        WriteIterations(json, result);
        json.Lines("warnings"u8, result.Warnings);
        WriteTiming(json, result, timing);
        json.WriteEndObject();
        json.Flush();
        stream.Write("\n"u8);
    }

    private static void WriteGenerator(Utf8JsonWriter json, GeneratorResult unit)
    {
        json.WriteNumber("row"u8, unit.Row);
        json.WriteNumber("bus"u8, unit.Bus);
        json.WriteBoolean("in_service"u8, unit.InService);
        json.Figure("p_mw"u8, unit.OutputMw);
    }

    private static void WriteBranch(Utf8JsonWriter json, BranchResult branch)
    {
        WriteEnds(json, branch.Row, branch.From, branch.To, branch.InService);
        json.Figure("flow_mw"u8, branch.FlowMw);
        json.Figure("loss_mw"u8, branch.LossMw);
        json.Figure("shadow_price"u8, branch.ShadowPrice);
        json.Figure("overload_mw"u8, branch.OverloadMw);
        json.Figure("worst_outage"u8, branch.WorstOutage);
    }

    private static void WriteBus(Utf8JsonWriter json, BusResult bus)
    {
        json.WriteNumber("bus"u8, bus.Number);
        json.WriteString("name"u8, bus.Name);
        json.WriteBoolean("in_service"u8, bus.InService);
        json.Figure("angle_deg"u8, bus.AngleDeg);
        json.Figure("price"u8, bus.Price);
        json.Figure("price_energy"u8, bus.EnergyPrice);
        json.Figure("price_loss"u8, bus.LossPrice);
        json.Figure("price_congestion"u8, bus.CongestionPrice);
    }

    private static void WriteLink(Utf8JsonWriter json, DcLinkResult link)
    {
        WriteEnds(json, link.Row, link.From, link.To, link.InService);
        json.Figure("sent_mw"u8, link.SentMw);
        json.Figure("received_mw"u8, link.ReceivedMw);
    }

    private static void WriteEnds(Utf8JsonWriter json, int row, long from, long to, bool inService)
    {
        json.WriteNumber("row"u8, row);
        json.WriteNumber("from"u8, from);
        json.WriteNumber("to"u8, to);
        json.WriteBoolean("in_service"u8, inService);
    }

    private static void WriteLimit(Utf8JsonWriter json, BindingLimit limit)
    {
        json.WriteNumber("branch"u8, limit.Branch);
        json.Figure("outage"u8, limit.Outage);
        json.WriteNumber("direction"u8, limit.Direction);
        json.Figure("flow_mw"u8, limit.FlowMw);
        json.Figure("limit_mw"u8, limit.LimitMw);
        json.Figure("shadow_price"u8, limit.ShadowPrice);
    }

    private static void WriteInfeasibility(Utf8JsonWriter json, Infeasibility cause)
    {
        json.WriteString("kind"u8, Words.Infeasibility[cause.Kind]);
        if (cause.Branch is { } row)
            json.WriteNumber("row"u8, row);
        if (cause.Bus is { } bus)
            json.WriteNumber("bus"u8, bus);
        json.Figure("mw"u8, cause.Mw);
    }

    // The thread count, the time limit and profiling are left out: an answer does not depend on them.
    private static void WriteOptions(Utf8JsonWriter json, DispatchOptions options)
    {
        json.WriteStartObject("options"u8);
        json.WriteString("security"u8, Words.Security[options.Security]);
        json.WriteString("losses"u8, Words.Losses[options.Losses]);
        json.WriteString("branch_model"u8, Words.BranchModel[options.BranchModel]);
        json.WriteBoolean("kvl"u8, options.EnforceKvl);
        json.Figure("loss_weight"u8, options.LossWeight);
        json.Figure("overload_penalty"u8, options.OverloadPenalty);
        json.Figure("emergency_scale"u8, options.EmergencyScale);
        json.Rows("outages"u8, options.Outages);
        json.Rows("skip_outages"u8, options.SkippedOutages);
        json.WriteEndObject();
    }

    private static void WriteCertificate(Utf8JsonWriter json, Certificate? certificate)
    {
        if (certificate is null)
        {
            json.WriteNull("certificate"u8);
            return;
        }

        json.WriteStartObject("certificate"u8);
        json.WriteBoolean("holds"u8, certificate.Holds);
        json.Figure("balance_mw"u8, certificate.BalanceMw);
        json.Figure("kvl_mw"u8, certificate.KvlMw);
        json.Figure("limit_mw"u8, certificate.LimitMw);
        json.Figure("outage_mw"u8, certificate.OutageMw);
        json.Figure("optimality"u8, certificate.Optimality);
        json.Lines("failures"u8, certificate.Failures);
        json.WriteEndObject();
    }

    private static void WriteIterations(Utf8JsonWriter json, DispatchResult result)
    {
        json.WriteStartObject("iterations"u8);
        json.WriteNumber("steps"u8, result.Steps);
        json.WriteStartObject("phases"u8);
        foreach (PhaseStatistics phase in result.Phases)
            json.WriteNumber(phase.Name, phase.Count);
        json.WriteEndObject();
        json.WriteEndObject();
    }

    private static void WriteTiming(Utf8JsonWriter json, DispatchResult result, RunTimes timing)
    {
        json.WriteStartObject("timing_ms"u8);
        json.Figure("read"u8, timing.Read.TotalMilliseconds);
        json.Figure("solve"u8, timing.Solve.TotalMilliseconds);
        if (result.Options.Profile)
        {
            json.WriteStartObject("phases"u8);
            foreach (PhaseStatistics phase in result.Phases)
                json.WriteNumber(phase.Name, phase.Time.GetValueOrDefault().TotalMilliseconds);
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }
}
