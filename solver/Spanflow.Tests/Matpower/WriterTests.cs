using Spanflow.Tests.Support;
using static Spanflow.Tests.Matpower.Triangle;

namespace Spanflow.Tests.Matpower;

internal sealed class WriterTests
{
    public static Case ReadBack(Case grid) => MatpowerFile.Parse(Written(grid, "copy"));

    [TestCaseSource(nameof(EdgeCases))]
    public void An_edge_case_reads_back_the_same(string name)
    {
        Case grid = MatpowerFile.Read(TestData.InRepository("cases", "edge", name));
        AssertSame(ReadBack(grid), grid);
    }

    [Test]
    public void A_case_made_in_code_reads_back_the_same()
    {
        var grid = new Case(
            100.0 / 3,
            [
                new(1L << 53) { LoadMw = 0.1 + 0.2, Area = -7, Name = "a'; mpc = 1; % ]} \"...\" \\ 東京 🙂 " },
                new(0) { ShuntMw = 5e-324, Name = "two\r\nlines\0\u2028" },
                new(3) { Type = BusType.Isolated, LoadMw = double.NaN },
            ],
            [
                new(0, double.NegativeInfinity, double.PositiveInfinity, new QuadraticCost(1e-300, -Math.PI)),
                new(0, 0, 1e22, new PiecewiseLinearCost([(0, 0), (1, 1), (2, 3), (3, 6)])) { InService = false },
            ],
            [new(0, 0, -1e-7, 1.0 / 3) { RatingMw = double.PositiveInfinity }],
            [new(0, 3, -1, 1), new(3, 0, 0, 1) { Cost = new QuadraticCost(0, 0), LossFraction = 0.03 }]);
        AssertSame(ReadBack(grid), grid);
    }

    [Test]
    public void A_lone_bus_reads_back_the_same()
    {
        var grid = new Case(100, [new(1) { Name = "only" }], [], []);
        AssertSame(ReadBack(grid), grid);
    }

    [TestCase("north-2.v1", "north_2_v1")]
    [TestCase("30 bus", "case_30_bus")]
    [TestCase("end", "case_end")]
    [TestCase("a\nsystem('x')", "a_system__x__")]
    public void The_function_has_a_name_that_MATLAB_accepts(string name, string expected) =>
        Assert.That(Written(Plain, name), Does.StartWith($"function mpc = {expected}\n"));

    [Test]
    public void A_file_is_replaced_whole_and_a_failure_leaves_nothing_behind()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("spanflow-");
        try
        {
            string path = Path.Combine(folder.FullName, "saved.m");
            File.WriteAllText(path, new string('x', 10_000));
            MatpowerFile.Write(Plain, path);
            AssertSame(MatpowerFile.Read(path), Plain);
            Assert.That(
                () => MatpowerFile.Write(Plain, folder.CreateSubdirectory("taken.m").FullName),
                Throws.InstanceOf<IOException>().Or.InstanceOf<UnauthorizedAccessException>());
            Assert.That(folder.GetFiles().Select(file => file.Name), Is.EqualTo(new[] { "saved.m" }));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static string Written(Case grid, string name)
    {
        using var text = new StringWriter();
        MatpowerFile.Write(grid, text, name);
        return text.ToString();
    }

    private static IEnumerable<string?> EdgeCases() =>
        Directory.GetFiles(TestData.InRepository("cases", "edge"), "*.m").Select(Path.GetFileName);
}
