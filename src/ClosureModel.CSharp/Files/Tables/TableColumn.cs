namespace ClosureModel.Files;

/// <summary>A column of either numbers or texts. It takes over its array, without copying it.</summary>
internal sealed record TableColumn(string Name, double[]? Numbers, string[]? Texts = null, string Unit = "")
{
    /// <summary>A second name, from a header of two lines.</summary>
    public string Alias { get; init; } = "";

    public int Length => Numbers?.Length ?? Texts!.Length;
}
