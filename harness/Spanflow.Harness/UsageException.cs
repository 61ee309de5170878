namespace Spanflow.Harness;

/// <summary>The user asked for something that cannot be done. The message says what, and how to put it right.</summary>
internal sealed class UsageException(string message) : Exception(message);
