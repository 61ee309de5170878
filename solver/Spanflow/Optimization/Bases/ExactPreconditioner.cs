using Spanflow.Network;
using Spanflow.Sparse;

namespace Spanflow.Optimization;

/// <summary>
/// The inverse of the reduced Hessian, for when many equal offers are told apart by losses alone and its eigenvalues
/// span many decades. Building it costs a sparse solve per binding row, so it is kept for steps that have proved hard.
/// </summary>
internal sealed class ExactPreconditioner(Basis basis, HessianFactor hessian)
{
    private readonly DenseCholesky border = new();
    private readonly Variables.Column work = basis.Variables.NewColumn();
    private double[] byRow = [];

    /// <summary>Follows the present free variables and rows.</summary>
    public void Factor()
    {
        hessian.Factor();
        Arrays.Reserve(ref byRow, basis.RowCount);
        Span<double> column = byRow.AsSpan(0, basis.RowCount);
        border.Reset(column.Length, Tolerances.Regularisation / hessian.LeastCurvature);
        for (int row = 0; row < column.Length; row++)
        {
            basis.Problem.Clock.ThrowIfOver();
            column.Clear();
            column[row] = 1;
            basis.MultiplyTransposed(column, work, freeOnly: true);
            hessian.Solve(work, work);
            column[row] = 0;
            basis.Multiply(work, 1, column);
            for (int other = row; other < column.Length; other++)
                border.Add(row, other, column[other]);
        }

        border.Factor();
    }

    /// <summary>
    /// Takes from the gradient what the rows' multipliers can pay, and gives the step that the rest asks for.
    /// </summary>
    public void Apply(Span<double> gradient, Span<double> step)
    {
        Span<double> multipliers = byRow.AsSpan(0, basis.RowCount);
        hessian.Solve(gradient, step);
        multipliers.Clear();
        basis.Multiply(step, 1, multipliers);
        border.Solve(multipliers);
        basis.MultiplyTransposed(multipliers, work, freeOnly: true);
        Vectors.AddScaled(gradient, -1, work);
        hessian.Solve(gradient, step);
    }
}
