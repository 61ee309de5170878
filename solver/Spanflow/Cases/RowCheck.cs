using static System.FormattableString;

namespace Spanflow;

/// <summary>Checks the values of one table row, and words its errors. Allocates only for an error.</summary>
internal readonly struct RowCheck(string table, int row, List<CaseError> errors, long? busNumber = null)
{
    public bool AnyErrors => errors.Count > 0;

    public void Refuse(CaseErrorKind kind, double? value, FormattableString fault)
    {
        if (errors.Count <= CaseLimits.Errors)
            errors.Add(new(kind, $"{Element} {Invariant(fault)}") { Table = table, Row = row, Value = value });
    }

    /// <summary>A number no larger in size than <paramref name="limit"/>.</summary>
    public void Within(string column, double value, double limit)
    {
        if (!(Math.Abs(value) <= limit))
            Invalid(column, value, Invariant($"give a number between -{limit:0e0} and {limit:0e0}"));
    }

    /// <summary>A number that is either 0 or safe to divide by.</summary>
    public void Divisor(string column, double value)
    {
        Within(column, value, CaseLimits.Magnitude);
        if (value != 0 && Math.Abs(value) < CaseLimits.SmallestDivisor)
            Invalid(column, value, Invariant($"give 0, or a size of at least {CaseLimits.SmallestDivisor:0e0}"));
    }

    public void Rating(string column, double value)
    {
        if (!(value >= 0))
            Invalid(column, value, "give a positive rating in MW, or 0 for none");
    }

    /// <summary>Two limits in order. Each may be as far out as it likes on its own side.</summary>
    public void Range(string minColumn, double min, string maxColumn, double max, double limit)
    {
        if (!(min <= limit))
            Invalid(minColumn, min, Invariant($"give a number up to {limit:0e0}, or -Inf for no limit"));
        if (!(max >= -limit))
            Invalid(maxColumn, max, Invariant($"give a number from -{limit:0e0} up, or Inf for no limit"));
        if (min > max && min <= limit && max >= -limit)
            Invalid(minColumn, min, "put the two in order", Invariant($" above {maxColumn} {max}"));
    }

    public void Invalid(string column, double value, string remedy, string detail = "") =>
        Refuse(CaseErrorKind.InvalidValue, value, $"has {column} {value}{detail}; {remedy}.");

    private string Element => table switch
    {
        "bus" when busNumber is { } number => Invariant($"bus {number} (row {row})"),
        "gen" => Invariant($"generator row {row}"),
        "gencost" => Invariant($"the cost of generator row {row}"),
        "dcline" => Invariant($"DC link row {row}"),
        "dclinecost" => Invariant($"the cost of DC link row {row}"),
        _ => Invariant($"{table} row {row}"),
    };
}
