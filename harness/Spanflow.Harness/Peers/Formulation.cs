namespace Spanflow.Harness.Peers;

/// <summary>Ways to write Kirchhoff's voltage law. All give the same optimum, at different speeds.</summary>
internal enum Formulation
{
    /// <summary>Angles are columns, flows follow from them, and ratings are rows.</summary>
    Angles,

    /// <summary>
    /// Both are columns, ratings are bounds, and each branch has a row that ties its flow to its angles.
    /// </summary>
    FlowsAndAngles,

    /// <summary>Flows are columns, ratings are bounds, and each short loop has a row.</summary>
    Loops,
}
