using Spanflow.Harness.Measuring;

namespace Spanflow.Harness.Tests.Measuring;

internal sealed class LoadYearTests
{
    [TestCase("hour,load_scale\n1,0.85\n2,1\n")]
    [TestCase("\uFEFFload_scale;hour\r\n\"0.85\";1\r\n\r\n1;2\r\n\r\n")]
    public void Factors_are_read_from_their_column(string text) => Assert.That(Read(text), Is.EqualTo([0.85, 1]));

    [TestCase("hour;load_scale\n1;0,85\n", 1)]
    [TestCase("hour,load_scale\n1,0.85\n2,-1\n", 2)]
    [TestCase("hour,load_scale\n1,0.85\n2\n", 2)]
    [TestCase("hour,load\n1,0.85\n", 1)]
    [TestCase("", 1)]
    public void Anything_else_is_refused_with_its_row(string text, int row) =>
        Assert.That(() => Read(text), Throws.TypeOf<UsageException>().With.Message.Contains($"year.csv, row {row}:"));

    private static double[] Read(string text)
    {
        using var scratch = new ScratchRun();
        File.WriteAllText(scratch.PathOf("year.csv"), text);
        return LoadYear.ReadScales(scratch.PathOf("year.csv"));
    }
}
