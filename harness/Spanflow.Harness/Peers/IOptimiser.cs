namespace Spanflow.Harness.Peers;

/// <summary>A general solver at work on one <see cref="Problem"/>.</summary>
internal interface IOptimiser : IDisposable
{
    /// <summary>The time spent optimising so far, without that of handing the problem over.</summary>
    TimeSpan Elapsed { get; }

    /// <summary>Solves the problem as it now stands, from the last solution if there is one.</summary>
    /// <returns>The value of each column.</returns>
    /// <exception cref="NoAnswerException">It found no optimum, or ran out of time.</exception>
    double[] Solve();
}
