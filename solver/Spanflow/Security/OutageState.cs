namespace Spanflow.Security;

/// <summary>What screening knows of each outage, in the order of <see cref="OutageSet.Outages"/>.</summary>
internal sealed class OutageState(int count)
{
    /// <summary>The flow on the branch when its outage was last solved for.</summary>
    public double[] Flow { get; } = new double[count];

    /// <summary>The yardstick of that flow's changes; more than its size when first screened.</summary>
    public double[] Scale { get; } = new double[count];

    /// <summary>1 / (1 - PTDF(k,k)): the transfer between its ends that stands for losing a flow of 1 MW.</summary>
    public double[] Gain { get; } = new double[count];

    /// <summary>Gain times the present flow.</summary>
    public double[] Transfer { get; } = new double[count];
}
