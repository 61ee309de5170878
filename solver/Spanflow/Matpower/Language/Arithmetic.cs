namespace Spanflow.Matpower;

/// <summary>MATLAB's operators on real tables.</summary>
internal sealed class Arithmetic(Workspace workspace)
{
    /// <summary>A range reaches its end despite this much relative rounding, as <c>0:0.1:0.3</c> does.</summary>
    private const double RangeSlack = 4e-16;

    public Matrix Apply(string symbol, Matrix left, Matrix right) => symbol switch
    {
        "+" => Combine(left, right, static (a, b) => a + b),
        "-" => Combine(left, right, static (a, b) => a - b),
        "*" when left.Count != 1 && right.Count != 1 => Product(left, right),
        "*" or ".*" => Combine(left, right, static (a, b) => a * b),
        "/" when right.Count != 1 => throw ScriptException.Unsupported("division by a table (cell by cell is './')"),
        "/" or "./" => Combine(left, right, static (a, b) => a / b),
        "^" when left.Count != 1 || right.Count != 1 =>
            throw ScriptException.Unsupported("a power of a table (cell by cell is '.^')"),
        "^" or ".^" => Combine(left, right, Power),
        "==" => Compare(left, right, static (a, b) => a == b ? 1 : 0),
        "~=" or "!=" => Compare(left, right, static (a, b) => a != b ? 1 : 0),
        "<" => Compare(left, right, static (a, b) => a < b ? 1 : 0),
        "<=" => Compare(left, right, static (a, b) => a <= b ? 1 : 0),
        ">" => Compare(left, right, static (a, b) => a > b ? 1 : 0),
        ">=" => Compare(left, right, static (a, b) => a >= b ? 1 : 0),
        "&" => Compare(left, right, static (a, b) => Matrix.IsTrue(a) & Matrix.IsTrue(b) ? 1 : 0),
        "|" => Compare(left, right, static (a, b) => Matrix.IsTrue(a) | Matrix.IsTrue(b) ? 1 : 0),
        "&&" => Matrix.Logical(IsTrue(left) && IsTrue(right)),
        "||" => Matrix.Logical(IsTrue(left) || IsTrue(right)),
        _ => throw ScriptException.Unsupported($"the operator '{symbol}'"),
    };

    public Matrix Apply(char sign, Matrix operand) => sign switch
    {
        '-' => Map(operand, static a => -a),
        '+' => Map(operand, static a => a),
        _ => Test(operand, static a => Matrix.IsTrue(a) ? 0 : 1),
    };

    public bool IsTrue(Matrix condition)
    {
        workspace.Spend(condition.Count);
        return condition.IsTrue();
    }

    public static double Power(double a, double b) =>
        a < 0 && double.IsFinite(b) && !double.IsInteger(b) ? throw Complex() : Math.Pow(a, b);

    public static ScriptException Complex() => ScriptException.Unsupported("a result that is a complex number");

    public Matrix Map(Matrix operand, Func<double, double> function)
    {
        Matrix result = workspace.NewMatrix(operand.Rows, operand.Columns);
        for (int cell = 0; cell < result.Cells.Length; cell++)
            result.Cells[cell] = function(operand.Cells[cell]);
        result.RowLines = operand.RowLines;
        return result;
    }

    public Matrix Test(Matrix operand, Func<double, double> test)
    {
        Matrix result = Map(operand, test);
        result.IsLogical = true;
        return result;
    }

    /// <summary>Applies a function cell by cell. A single row or column is repeated to fit the other side.</summary>
    public Matrix Combine(Matrix left, Matrix right, Func<double, double, double> function)
    {
        int rows = left.Rows == 1 ? right.Rows : left.Rows;
        int columns = left.Columns == 1 ? right.Columns : left.Columns;
        if ((right.Rows != 1 && right.Rows != rows) || (right.Columns != 1 && right.Columns != columns))
            throw Misfit(left, right);
        Matrix result = workspace.NewMatrix(rows, columns);
        for (int row = 0; row < rows; row++)
        {
            ReadOnlySpan<double> a = left.Row(left.Rows == 1 ? 0 : row), b = right.Row(right.Rows == 1 ? 0 : row);
            for (int column = 0; column < columns; column++)
                result[row, column] = function(a[a.Length == 1 ? 0 : column], b[b.Length == 1 ? 0 : column]);
        }

        return result;
    }

    public Matrix Range(double first, double step, double last)
    {
        double steps = (last - first) / step;
        if (double.IsNaN(steps) && step != 0)
            throw ScriptException.Unsupported("a range with NaN or Inf at its ends");
        double slack = RangeSlack * Math.Max(Math.Abs(first), Math.Abs(last)) / Math.Abs(step);
        double count = step == 0 || steps < 0 ? 0 : Math.Floor(steps + Math.Min(slack, 0.5)) + 1;
        Matrix range = workspace.NewMatrix(1, count);
        for (int cell = 0; cell < range.Columns; cell++)
        {
            double value = cell == 0 ? first : first + cell * step;
            range.Cells[cell] = step > 0 ? Math.Min(value, last) : Math.Max(value, last);
        }

        return range;
    }

    public Matrix Transpose(Matrix operand)
    {
        Matrix result = workspace.NewMatrix(operand.Columns, operand.Rows);
        for (int cell = 0; cell < result.Cells.Length; cell++)
            result.Cells[cell] = operand[cell];
        result.IsLogical = operand.IsLogical;
        return result;
    }

    private static ScriptException Misfit(Matrix left, Matrix right) =>
        ScriptException.Mismatch($"{left.Description} does not fit {right.Description}; make their sizes agree.");

    private Matrix Compare(Matrix left, Matrix right, Func<double, double, double> test)
    {
        Matrix result = Combine(left, right, test);
        result.IsLogical = true;
        return result;
    }

    private Matrix Product(Matrix left, Matrix right)
    {
        if (left.Columns != right.Rows)
            throw Misfit(left, right);
        Matrix result = workspace.NewMatrix(left.Rows, right.Columns);
        workspace.Spend((double)result.Count * left.Columns);
        for (int row = 0; row < left.Rows; row++)
        {
            for (int inner = 0; inner < left.Columns; inner++)
            {
                for (int column = 0; column < right.Columns; column++)
                    result[row, column] += left[row, inner] * right[inner, column];
            }
        }

        return result;
    }
}
