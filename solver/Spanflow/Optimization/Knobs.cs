namespace Spanflow.Optimization;
internal static class Knobs
{
    public static double Get(string name, double otherwise) => Environment.GetEnvironmentVariable("K_" + name) is { } s ? double.Parse(s, System.Globalization.CultureInfo.InvariantCulture) : otherwise;
    public static readonly int Batch = (int)Get("Batch", 1);
    public static readonly int BatchDiv = (int)Get("BatchDiv", 64);
    public static readonly double Soft = Get("Soft", 1e-3);
    public static readonly double SoftStart = Get("SoftStart", 1e-1);
    public static readonly double Shrink = Get("Shrink", 5), Its = Get("Its", 400), Stall = Get("Stall", 1e-3), Down = Get("Down", 0.1), Wide = Get("Wide", 0), NoCg = Get("NoCg", 0), Inner = Get("Inner", 6), Mean = Get("Mean", 1), Local = Get("Local", 1), D = Get("D", 0), E = Get("E", 3);
    public static readonly double Gamma = Get("Gamma", 0.1);
    public static readonly double Force = Get("Force", 1e-2);
    public static readonly double Cg = Get("Cg", 1e-2);
    public static readonly double Over = Get("Over", 10);
    public static readonly double A = Get("A", 0);
    public static readonly double B = Get("B", 1);
    public static readonly double C = Get("C", 0);
    public static readonly int Trace = (int)Get("Trace", 0);
}
