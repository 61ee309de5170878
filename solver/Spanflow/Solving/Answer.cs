using Spanflow.Results;

namespace Spanflow.Solving;

/// <summary>What a solve found, before it is certified.</summary>
internal readonly record struct Answer(DispatchStatus Status, Solution? Solution, IReadOnlyList<Infeasibility> Causes);
