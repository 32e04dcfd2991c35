using Bilinear.Formats.Reading;

namespace Bilinear.Formats.Mps;

/// <summary>Reads the lines of the SOS and INDICATORS sections.</summary>
internal sealed class MpsLogicSections(SourceText source, MpsLine line, MpsMatrix matrix, ModelDraft draft)
{
    /// <summary>
    /// Reads the heading "S1 [SOS] [name] [priority]", or a member "[set] column weight" or "column:weight".
    /// </summary>
    public void ReadSetLine()
    {
        int last = line.Count - 1;
        bool isMember = last is 1 or 2
            && draft.Model.FindVariable(line[last - 1]) is not null && NumberParser.TryParse(line[last], out _);
        if (!isMember && SetDraft.TypeOf(line[0]) is int type)
        {
            int field = last > 1 && line.Is(1, "SOS") ? 2 : 1;
            draft.Logic.BeginSet(line.Position, type, field <= last ? source.Name(line.Position, line[field]) : null);
        }
        else if (line[last].LastIndexOf(':') is > 0 and int colon)
        {
            double weight = source.FiniteNumber(line.Position, line[last][(colon + 1)..]);
            draft.Logic.AddMember(line.Position, line[last][..colon], weight);
        }
        else
        {
            line.Require(last is 1 or 2, "S1 or S2, or a column and its weight");
            draft.Logic.AddMember(line.Position, line[last - 1], line.FiniteNumber(last));
        }
    }

    public void ReadIndicator()
    {
        line.Require(line.Count == 4 && line.Is(0, "IF"), "IF, a row, a column and 0 or 1");
        MpsRow row = matrix.Row(line[1]);
        line.Require(row is { Type: not 'N', Condition: null }, "a row of type L, G or E with no indicator yet");
        row.Condition = new Switch(line.Position, matrix.Column(2), line.Number(3));
    }
}
