using System.Buffers.Text;
using System.Text;
using BenchmarkDotNet.Attributes;
using Spanflow.Harness.Synthetic;

namespace Spanflow.Harness.Benchmarks;

/// <summary>Reading a case, from bytes to validated rows, against a loop that only parses the same numbers.</summary>
[MemoryDiagnoser]
public class ReadingBenchmarks
{
    private byte[] text = [];

    [Params(10_000, 100_000)]
    public int Buses { get; set; }

    [GlobalSetup]
    public void WriteCase()
    {
        using var writer = new StringWriter();
        MatpowerFile.Write(new SyntheticCase(SyntheticFamily.Geographic, Buses).Generate(), writer, "reading");
        text = Encoding.UTF8.GetBytes(writer.ToString());
    }

    /// <summary>The runtime's parser, which finds each number's end itself. Nothing is checked or stored.</summary>
    [Benchmark(Baseline = true)]
    public double BareLoop()
    {
        double sum = 0;
        for (int position = 0; position < text.Length; position++)
        {
            if (text[position] is (>= (byte)'0' and <= (byte)'9') or (byte)'-'
                && Utf8Parser.TryParse(text.AsSpan(position), out double value, out int length))
            {
                sum += value;
                position += length;
            }
        }

        return sum;
    }

    [Benchmark]
    public Case Reader()
    {
        using var stream = new MemoryStream(text);
        return MatpowerFile.Read(stream, "reading.m");
    }
}
