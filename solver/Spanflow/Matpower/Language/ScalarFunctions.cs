namespace Spanflow.Matpower;

/// <summary>
/// MATLAB's constants, and its functions that work cell by cell. Each look-up gives null for other names.
/// </summary>
internal static class ScalarFunctions
{
    /// <summary>The gap between 1 and the next double.</summary>
    private const double Epsilon = 2.220446049250313e-16;

    /// <summary>
    /// Given a size, each of these fills a table. A case is called with no arguments, so nargin is 0.
    /// </summary>
    public static double? Constant(string name) => name switch
    {
        "Inf" or "inf" => double.PositiveInfinity,
        "NaN" or "nan" => double.NaN,
        "zeros" or "false" or "nargin" => 0,
        "ones" or "true" => 1,
        "pi" => Math.PI,
        "realmax" => double.MaxValue,
        _ => null,
    };

    /// <summary>The one constant whose argument is not a size.</summary>
    public static Value Eps(List<Value> arguments) =>
        arguments.Count == 0 ? Matrix.Scalar(Epsilon) : throw ScriptException.Unsupported("'eps' with an argument");

    public static Func<double, double>? OfOne(string name) => name switch
    {
        "sqrt" => static a => Math.Sqrt(NotNegative(a)),
        "abs" => Math.Abs,
        "exp" => Math.Exp,
        "log" => static a => Math.Log(NotNegative(a)),
        "log2" => static a => Math.Log2(NotNegative(a)),
        "log10" => static a => Math.Log10(NotNegative(a)),
        "sin" => Math.Sin,
        "cos" => Math.Cos,
        "tan" => Math.Tan,
        "asin" => static a => Math.Asin(WithinOne(a)),
        "acos" => static a => Math.Acos(WithinOne(a)),
        "atan" => Math.Atan,
        "sind" => static a => double.SinPi(a / 180),
        "cosd" => static a => double.CosPi(a / 180),
        "tand" => static a => double.TanPi(a / 180),
        "asind" => static a => double.RadiansToDegrees(Math.Asin(WithinOne(a))),
        "acosd" => static a => double.RadiansToDegrees(Math.Acos(WithinOne(a))),
        "atand" => static a => double.RadiansToDegrees(Math.Atan(a)),
        "deg2rad" => double.DegreesToRadians,
        "rad2deg" => double.RadiansToDegrees,
        "floor" => Math.Floor,
        "ceil" => Math.Ceiling,
        "fix" => Math.Truncate,
        "round" => static a => Math.Round(a, MidpointRounding.AwayFromZero),
        "sign" => static a => double.IsNaN(a) ? a : Math.Sign(a),
        "double" or "real" or "full" => static a => a,
        _ => null,
    };

    public static Func<double, double>? Test(string name) => name switch
    {
        "isinf" => static a => double.IsInfinity(a) ? 1 : 0,
        "isnan" => static a => double.IsNaN(a) ? 1 : 0,
        "isfinite" => static a => double.IsFinite(a) ? 1 : 0,
        "logical" => static a => Matrix.IsTrue(a) ? 1 : 0,
        _ => null,
    };

    public static Func<double, double, double>? OfTwo(string name) => name switch
    {
        "min" => double.MinNumber,
        "max" => double.MaxNumber,
        "mod" => static (a, b) => b == 0 ? a : Remainder(a, b, Math.Floor(a / b)),
        "rem" => static (a, b) => Remainder(a, b, Math.Truncate(a / b)),
        "power" => Arithmetic.Power,
        "atan2" => Math.Atan2,
        "hypot" => double.Hypot,
        _ => null,
    };

    /// <summary>
    /// A quotient within rounding of a whole number leaves nothing, so that <c>mod(0.3, 0.1)</c> is 0.
    /// </summary>
    private static double Remainder(double a, double b, double quotient) =>
        !double.IsInteger(b) && Math.Abs(a / b - Math.Round(a / b)) < Epsilon * Math.Abs(a / b) ? 0 : a - quotient * b;

    private static double NotNegative(double a) => a < 0 ? throw Arithmetic.Complex() : a;

    private static double WithinOne(double a) => Math.Abs(a) > 1 ? throw Arithmetic.Complex() : a;
}
