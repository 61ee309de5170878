using System.Text;
using Spanflow.Matpower;
using static Spanflow.Tests.Matpower.Triangle;

namespace Spanflow.Tests.Matpower;

/// <summary>Input past the stated limits is refused in bounded memory, and input within them is read.</summary>
internal sealed class LimitTests
{
    private const long Megabyte = 1 << 20;

    [TestCase("x = ", "(", "1", ")")]
    [TestCase("x = ", "[", "1", "]")]
    [TestCase("x = ", "{", "1", "}")]
    [TestCase("x = ", "-", "1", "")]
    [TestCase("x = ", "abs(", "1", ")")]
    [TestCase("x = unknown + ", "(", "1", ")")]
    [TestCase("x", ".a", " = 1", "")]
    [TestCase("", "if 1, ", "x = 1", ", end")]
    [TestCase("", "if 0, ", "x = 1", ", end")]
    [TestCase("x = 1; ", "x = {x}; ", "", "")]
    public void Nesting_is_read_to_100_levels(string before, string open, string middle, string close)
    {
        string Nested(int depth) => before + Repeat(open, depth) + middle + Repeat(close, depth);
        AssertSame(With(Nested(ReadLimits.Nesting)), Plain);
        Assert.That(OnlyError(() => With(Nested(ReadLimits.Nesting + 2))).Message, Does.Contain("100 levels"));
        Assert.That(OnlyError(() => With(Nested(100_000))).Kind, Is.EqualTo(CaseErrorKind.TooLarge));
    }

    [TestCase("x = 1:1e15;")]
    [TestCase("x = 1:Inf;")]
    [TestCase("x = zeros(1e5);")]
    [TestCase("x = zeros(1e18, 0);")]
    [TestCase("x = (1:1e4)' * (1:1e4);")]
    [TestCase("x = (1:1e4)' + (1:1e4);")]
    [TestCase("x = repmat(mpc.bus, 1e9, 1e9);")]
    [TestCase("x = mpc.bus(ones(1, 1e4), ones(1, 1e4));")]
    [TestCase("x(ones(1, 1e5), ones(1, 1e5)) = 1;")]
    [TestCase("mpc.bus(1e9, 3) = 1;")]
    [TestCase("mpc.bus(1, 1e300) = 1;")]
    [TestCase("mpc.bus_name{2e9} = 'a';")]
    public void A_huge_size_is_refused_before_it_is_allocated(string statement) =>
        AssertTooLarge(() => With(statement), mostBytes: 8 * Megabyte);

    [TestCase("x = 1; ", "x = [x x];")]
    [TestCase("x = 1; ", "x = [x; x];")]
    [TestCase("x = 'a'; ", "x = [x x];")]
    [TestCase("x = 1; ", "x = {x x};")]
    [TestCase("x = 1; ", "x = struct('a', x, 'b', x);")]
    public void Doubling_stops(string start, string doubling) =>
        AssertTooLarge(() => With(start + Repeat(doubling, 60)), mostBytes: 400 * Megabyte);

    [Test]
    public void Endless_arithmetic_stops() => Assert.That(
        OnlyError(() => With("x = ones(1000);" + Repeat("y = x;", 1000))).Message, Does.Contain("computes more"));

    [Test]
    public void A_gzip_bomb_is_refused_at_the_limit()
    {
        byte[] member = EncodingTests.Gzip(Encoding.ASCII.GetBytes(new string(' ', 16 << 20)));
        byte[] bomb = [.. Enumerable.Repeat(member, 256).SelectMany(bytes => bytes)];
        AssertTooLarge(() => Read(bomb), mostBytes: ReadLimits.Bytes + 16 * Megabyte);
    }

    [Test]
    public void A_file_past_the_limit_is_not_read()
    {
        using var file = new FileStream(
            Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, 0, 0, FileOptions.DeleteOnClose);
        file.SetLength(ReadLimits.Bytes + 1L);
        AssertTooLarge(() => MatpowerFile.Read(file, "large.m"), mostBytes: Megabyte);
    }

    [Test]
    public void A_million_buses_are_read_and_one_more_is_refused()
    {
        static Case Buses(int count) =>
            With($"mpc.bus = [{string.Join(" 1 0 0 0\n", Enumerable.Range(1, count - 1))} 1 0 0 0; 2^53 1 0 0 0];");
        Assert.That(Buses(CaseLimits.Buses).Buses, Has.Length.EqualTo(CaseLimits.Buses));
        Assert.That(OnlyError(() => Buses(CaseLimits.Buses + 1)).Message, Does.Contain("1,000,001 rows"));
    }

    [Test]
    public void Many_small_statements_cost_memory_in_proportion()
    {
        static long Cost(int rows) => Allocated(() => Assert.That(
            With(Repeat("mpc.branch(end + 1, :) = mpc.branch(1, :); mpc.branch(end, 4) = 2;\n", rows)).Branches,
            Has.Length.EqualTo(rows + 3)));
        Assert.That(Cost(20_000), Is.LessThan(12 * Cost(2_000)));
    }

    private static void AssertTooLarge(Func<Case> read, long mostBytes) => Assert.That(
        Allocated(() => Assert.That(OnlyError(read).Kind, Is.EqualTo(CaseErrorKind.TooLarge))), Is.LessThan(mostBytes));

    private static long Allocated(Action action)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        action();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }

    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));
}
