namespace Spanflow.Cli.Batch.Parts;

/// <summary>A run of scenarios that one dispatcher solves in order.</summary>
/// <param name="First">The index of its first scenario in the table, from 0.</param>
/// <param name="Count">How many it holds.</param>
internal readonly record struct Block(int First, int Count);
