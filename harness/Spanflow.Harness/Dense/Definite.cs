using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Spanflow.Harness.Dense;

internal static class Definite
{
    /// <summary>The Cholesky factor; null unless positive definite, which MathNet tells by throwing.</summary>
    public static Cholesky<double>? Factor(Matrix<double> matrix)
    {
        try
        {
            return matrix.Cholesky();
        }
        catch (ArgumentException)
        {
            return null;
        }
    }
}
