using System.Text;
using Spanflow.Matpower;

namespace Spanflow;

/// <summary>Reads and writes cases in MATPOWER's text format. Reading never runs code outside the file.</summary>
public static class MatpowerFile
{
    /// <summary>Reads a case from a file, which may be packed with gzip.</summary>
    /// <exception cref="InvalidCaseException">The file is refused; the exception lists the reasons.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static Case Read(string path)
    {
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        return Read(stream, path);
    }

    /// <summary>Reads a case from the rest of a stream, and leaves the stream open.</summary>
    /// <param name="stream">The bytes of a case file, which may be packed with gzip.</param>
    /// <param name="name">What errors call the file.</param>
    /// <exception cref="InvalidCaseException">The file is refused; the exception lists the reasons.</exception>
    public static Case Read(Stream stream, string name)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(name);
        return Interpret(name, () =>
        {
            byte[] bytes = CaseBytes.Read(stream);
            ForeignFormat.RefuseBinary(bytes);
            return bytes;
        });
    }

    /// <summary>Reads a case from its text.</summary>
    /// <exception cref="InvalidCaseException">The text is refused; the exception lists the reasons.</exception>
    public static Case Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return Interpret(null, () =>
            text.Length <= ReadLimits.Bytes ? Encoding.UTF8.GetBytes(text) : throw CaseBytes.TooLarge());
    }

    /// <summary>
    /// Writes a case to a file, as a function named after it. An older file is replaced only by a whole one.
    /// </summary>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void Write(Case grid, string path)
    {
        ArgumentNullException.ThrowIfNull(grid);
        ArgumentException.ThrowIfNullOrEmpty(path);
        string partial = $"{path}.{Path.GetRandomFileName()}.partial";
        try
        {
            using (var writer = new StreamWriter(partial))
                Write(grid, writer, Path.GetFileNameWithoutExtension(path));
            File.Move(partial, path, overwrite: true);
        }
        catch when (File.Exists(partial))
        {
            File.Delete(partial);
            throw;
        }
    }

    /// <summary>Writes a case so that it reads back the same, and loads in MATPOWER.</summary>
    /// <param name="grid">The case.</param>
    /// <param name="writer">Where its text goes.</param>
    /// <param name="name">The name of the function; what MATLAB does not allow in one is replaced.</param>
    public static void Write(Case grid, TextWriter writer, string name)
    {
        ArgumentNullException.ThrowIfNull(grid);
        ArgumentNullException.ThrowIfNull(writer);
        ArgumentNullException.ThrowIfNull(name);
        new CaseWriter(writer).Write(grid, name);
    }

    private static Case Interpret(string? file, Func<byte[]> load)
    {
        var source = new CaseSource(file);
        try
        {
            byte[] text = CaseText.Decode(load(), source);
            var script = new Interpreter(text);
            script.Run(source);
            if (source.Errors.Count == 0 && CaseFields.Find(script.Variables, script.Outputs, source) is { } fields)
                return new CaseBuilder(fields, source).Build();
            if (script.Outputs.Count == 0 && script.Variables.Fields.Count == 0)
                ForeignFormat.RefuseText(text, file);
        }
        catch (ScriptException fault)
        {
            source.Errors.Clear();
            source.Errors.AddRange(fault.Errors);
        }

        throw source.Refusal();
    }
}
