using Spanflow.Tests.Support;

namespace Spanflow.Tests.Matpower;

/// <summary>A small case to vary, and the assertions that the reader's tests share.</summary>
internal static class Triangle
{
    /// <summary>The line on which a statement added to <see cref="Text"/> stands.</summary>
    public const int NextLine = 23;

    public static string Text { get; } =
        File.ReadAllText(TestData.InRepository("cases", "edge", "congested_triangle.m")).ReplaceLineEndings("\n");

    /// <summary>The text without its function line.</summary>
    public static string Script => Text[Text.IndexOf('\n', StringComparison.Ordinal)..];

    public static Case Plain => MatpowerFile.Parse(Text);

    public static Case With(string statements) => MatpowerFile.Parse(Text + statements);

    public static Case Read(byte[] bytes, string name = "case.m") => MatpowerFile.Read(new MemoryStream(bytes), name);

    public static IReadOnlyList<CaseError> Errors(Func<Case> read) =>
        Assert.Throws<InvalidCaseException>(() => read())!.Errors;

    public static CaseError OnlyError(Func<Case> read)
    {
        IReadOnlyList<CaseError> errors = Errors(read);
        Assert.That(errors, Has.Count.EqualTo(1), string.Join('\n', errors));
        return errors[0];
    }

    public static void AssertSame(Case actual, Case expected)
    {
        Assert.That(actual.BaseMva, Is.EqualTo(expected.BaseMva));
        AssertRows(actual.Buses, expected.Buses);
        AssertRows(actual.Generators, expected.Generators);
        AssertRows(actual.Branches, expected.Branches);
        AssertRows(actual.DcLinks, expected.DcLinks);
    }

    // NUnit's own comparison is slow on long tables, so it is asked only to describe a difference.
    private static void AssertRows<T>(IReadOnlyList<T> actual, IReadOnlyList<T> expected)
    {
        if (!actual.SequenceEqual(expected))
            Assert.That(actual, Is.EqualTo(expected));
    }
}
