namespace Spanflow;

/// <summary>A DC link's part of a result.</summary>
/// <param name="Row">Its row in the case, from 1.</param>
/// <param name="From">The number of its first bus.</param>
/// <param name="To">The number of its second bus.</param>
/// <param name="InService">Whether it and its buses are in service.</param>
/// <param name="SentMw">What it takes from the first bus; negative when it runs backwards.</param>
/// <param name="ReceivedMw">What it delivers to the second bus.</param>
public readonly record struct DcLinkResult(
    int Row, long From, long To, bool InService, double? SentMw, double? ReceivedMw);
