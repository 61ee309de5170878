namespace Spanflow.Harness.Measuring;

/// <summary>The unit of progress. Its rows are saved together, and a resumed run does not repeat it.</summary>
/// <param name="Name">Unique within its section.</param>
internal sealed record Job(string Name, Func<IEnumerable<Row>> Measure);
