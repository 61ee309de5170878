using System.Reflection;

namespace Spanflow.Cli.Output;

internal static class ToolVersion
{
    /// <summary>The version from the last git tag, with the commit.</summary>
    public static string Text =>
        typeof(ToolVersion).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;
}
