using System.Text.RegularExpressions;
using Spanflow.Tests.Cli;
using static Spanflow.Tests.Batch.StudyFolder;

namespace Spanflow.Tests.Batch;

internal sealed partial class ResumeTests
{
    /// <summary>Enough that a signal sent after the second block has begun arrives long before the end.</summary>
    private const int Long = 10_000;

    [Test]
    public void A_finished_batch_solves_nothing_again()
    {
        using var study = new StudyFolder(Hours(9));
        study.Solve();
        string summary = File.ReadAllText(study.Summary);
        File.Delete(study.Summary);
        Assert.That(Kept(study.Solve("--time-limit", "0")), Is.EqualTo(9));
        Assert.That(File.ReadAllText(study.Summary), Is.EqualTo(summary));
    }

    [Test]
    public void A_record_cut_short_at_any_byte_costs_that_scenario_alone()
    {
        using var study = new StudyFolder(Hours(4));
        study.Solve();
        string file = study.BlockFiles()[0];
        byte[] whole = File.ReadAllBytes(file);
        for (int length = BitConverter.ToInt32(whole, 4); length < whole.Length; length++)
        {
            File.WriteAllBytes(file, whole[..length]);
            Assert.That(Kept(study.Solve()), Is.EqualTo(3));
        }

        study.AssertSummaryOfPlainRun();
    }

    [Test]
    public void A_changed_byte_never_reaches_the_summary()
    {
        using var study = new StudyFolder(Hours(1));
        study.Solve();
        string file = study.BlockFiles()[0], summary = File.ReadAllText(study.Summary);
        byte[] whole = File.ReadAllBytes(file);
        for (int at = 0; at < whole.Length; at++)
        {
            File.WriteAllBytes(file, [.. whole[..at], (byte)(whole[at] ^ 0x81), .. whole[(at + 1)..]]);
            Assert.That(ToolRun.Of("merge", study.Out).Error, Does.Contain("unfinished"));
        }

        study.Solve();
        Assert.That(File.ReadAllText(study.Summary), Is.EqualTo(summary));
    }

    [Test]
    public void A_killed_batch_resumes()
    {
        using var study = new StudyFolder(Hours(Long));
        using (Child batch = StartAndAwaitWork(study))
            batch.Kill();
        Assert.That(study.Summary, Does.Not.Exist);
        Assert.That(Kept(study.Solve()), Is.InRange(Math.Sqrt(Long), Long - 1));
        study.AssertSummaryOfPlainRun();
    }

    [Test]
    [Platform(Exclude = "Win", Reason = "Windows has no signal to send to one process.")]
    public void A_batch_asked_to_stop_keeps_all_that_it_reports_as_done()
    {
        using var study = new StudyFolder(Hours(Long));
        using Child batch = StartAndAwaitWork(study);
        batch.Signal("TERM");
        Assert.That(batch.Wait(), Is.EqualTo(3), batch.Output);
        Assert.That(batch.Output, Does.Contain($"Interrupted with {Kept(study.Solve())} of {Long} scenarios done."));
        Assert.That(study.Rows().Select(row => row["status"]), Has.Exactly(Long).EqualTo("optimal"));
    }

    [Test]
    [Platform("Linux", Reason = "It takes /dev/full for a full disk.")]
    public void A_full_disk_loses_no_finished_work()
    {
        using var study = new StudyFolder(Hours(9));
        string full = Path.Join(study.MakePart("part-0-of-1"), "000000006.rows");
        File.CreateSymbolicLink(full, "/dev/full");
        ToolRun run = study.Run("--threads", "1");
        Assert.That(run.Error, Does.Contain("No space left").And.Contain("the same command resumes"));
        Assert.That(run.ExitCode, Is.EqualTo(1));
        Assert.That(study.Summary, Does.Not.Exist);

        File.Delete(full);
        Assert.That(Kept(study.Solve()), Is.EqualTo(6));
        study.AssertSummaryOfPlainRun();
    }

    [Test]
    public void A_second_process_on_a_shard_waits_for_the_first()
    {
        using var study = new StudyFolder(Hours(50));
        using FileStream held = study.HoldLock("part-0-of-1");
        using Child first = new([.. Child.Tool, .. study.Command()]), second = new([.. Child.Tool, .. study.Command()]);
        Child[] both = [first, second];
        Child.WaitUntil(
            () => both.All(batch => batch.Output.Contains("Waiting") || batch.HasExited), () => first.Output);
        Assert.That(study.BlockFiles(), Is.Empty);

        held.Dispose();
        Assert.That(both.Select(batch => batch.Wait()), Is.All.Zero);
        Assert.That(both.Select(batch => batch.Output), Has.One.Contain("50 of 50 scenarios are already done"));
        study.AssertSummaryOfPlainRun();
    }

    private static Child StartAndAwaitWork(StudyFolder study)
    {
        var batch = new Child([.. Child.Tool, .. study.Command("--threads", "1")]);
        Child.WaitUntil(() => study.BlockFiles().Length >= 2 || batch.HasExited, () => batch.Output);
        return batch;
    }

    private static double Kept(ToolRun run) => Number(Resuming().Match(run.Error).Groups[1].Value);

    [GeneratedRegex(@"Resuming: (\d+) of")]
    private static partial Regex Resuming();
}
