using System.Runtime.Versioning;
using Spanflow.Tests.Support;

namespace Spanflow.Tests.Batch;

[Platform("Linux", Reason = "Slurm runs on Linux.")]
[SupportedOSPlatform("linux")]
internal sealed class SlurmTests
{
    [Test]
    public void A_second_call_submits_only_the_cancelled_shard_and_the_study_equals_a_local_run()
    {
        SlurmCluster.SkipIfAbsent();
        using var study = new StudyFolder(StudyFolder.Hours(30), prefix: "a b $(exit 1) `x` 'c' \"d\" %j *;");
        using var cluster = new SlurmCluster();
        cluster.Variables["SPANFLOW"] = Launcher(study.Root);
        cluster.Start();
        string Submit() => cluster.Run(
            TestData.InRepository("scripts", "slurm-batch.sh"), study.Case, study.Table, study.Out, "3",
            "--security", "n-1", "--", "--time=10");
        string Log(string name) =>
            Path.Join(study.Out, "logs", name + ".log") is var path && File.Exists(path) ? File.ReadAllText(path) : "";

        // While its lock is held shard 1 runs but cannot finish, however the machine is loaded.
        using (study.HoldLock("part-1-of-3"))
        {
            Assert.That(Submit(), Does.Contain("Submitted shards 0-2 of 3 as job 1."));
            cluster.WaitUntil(() => Log("shard-1") != "");
            Assert.That(Log("shard-1"), Does.Contain("Waiting"));
            Assert.That(Submit(), Does.Contain("what is left is in the queue"));
            cluster.Run("scancel", "1_1");
            cluster.WaitForEmptyQueue();
        }

        Assert.That(Log("merge"), Does.Contain("part-1-of-3 is missing"));
        Assert.That(study.Summary, Does.Not.Exist);

        Assert.That(Submit(), Does.Contain("Submitted shards 1 of 3"));
        cluster.WaitForEmptyQueue();
        Assert.That(Log("merge"), Does.Contain("30 scenarios: 30 optimal."));
        study.AssertSummaryOfPlainRun("--security", "n-1");
        Assert.That(Submit(), Does.Contain("summary.csv is complete"));
    }

    private static string Launcher(string folder)
    {
        string path = Path.Join(folder, "spanflow");
        string tool = string.Join(' ', Child.Tool.Select(word => $"'{word.Replace("'", @"'\''")}'"));
        File.WriteAllText(path, $"#!/bin/sh\nexec {tool} \"$@\"\n");
        File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        return path;
    }
}
