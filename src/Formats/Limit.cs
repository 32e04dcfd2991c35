namespace Bilinear.Formats;

/// <summary>The most items of one kind that a file may hold.</summary>
internal sealed record Limit(string Items, int Most)
{
    public string Complaint => $"the model has more than the limit of {Most} {Items}";

    public void Require(double count, Func<string, ModelFileException> error)
    {
        if (count > Most)
        {
            throw error(Complaint);
        }
    }
}
