using System.Globalization;
using System.Text;

namespace Bilinear.Tests.Formats;

/// <summary>Small .nl files, written with | for the end of a line.</summary>
internal static class NlFiles
{
    /// <summary>
    /// Has every kind of segment. v3 = 2 x1 + x2², and the objective is to maximise v3 / (x3 + 1) - x1.
    /// </summary>
    public static readonly string Sample =
        Header("3 2 1 0 0 1", linearTerms: 3, discrete: "1 0 0 0 0", nonlinear: "0 0 0")
        + "S0 2 sosno|0 1|1 1|S4 2 ref|0 2.5|1 1.5|S1 1 other|1 7|V3 1 0|0 2|o5|v1|n2|C0|n0|C1|o54|3|v3|o16|v1|n1|"
        + "L0|o72|o24|v2|n0|o23|v0|n1|n1|O0 1|o3|v3|o0|v2|n1|d1|0 1|x1|1 2|r|0 1 4|1 9|b|0 0 5|2 -1|3|k2|1|2|"
        + "J0 2|0 1|1 1|G0 1|0 -1|";

    public static string Header(
        string sizes, int linearTerms = 0, string discrete = "0 0 0 0 0", string nonlinear = "0 0 0") =>
        $"g3 1 1 0 # problem| {sizes}| 0 0| 0 0| {nonlinear}| 0 0 0 1| {discrete}| {linearTerms} 0| 0 0| 0 0 0 0 0|";

    public static byte[] Text(string lines) => Encoding.UTF8.GetBytes(lines.Replace('|', '\n'));

    /// <summary>The same file in the binary form.</summary>
    public static byte[] Binary(string text, bool isBigEndian)
    {
        string[] lines = text.Split('|', StringSplitOptions.RemoveEmptyEntries);
        (lines[0], lines[5]) = ("b" + lines[0][1..], isBigEndian ? " 0 0 2 1" : " 0 0 1 1");
        List<byte> bytes = [.. Text(string.Join('|', lines[..10]) + "|")];
        string data = "";
        foreach (string line in lines[10..])
        {
            // A layout has a letter for each field: c a character, i an integer, d a double, s a string.
            bool hasKey = char.IsLetter(line[0]);
            string[] fields = (hasKey ? line.Insert(1, " ") : line).Split(' ', StringSplitOptions.RemoveEmptyEntries);
            string layout = !hasKey ? data : line[0] switch { 'n' => "cd", 'S' => "ciis", _ => "ciii" };
            data = !hasKey ? data : line is ['r' or 'b'] ? "cdd" : line is ['S', < '4', ..] ? "ii" : "id";
            foreach ((string field, char kind) in fields.Zip(layout))
            {
                byte[] number = kind switch
                {
                    'c' => [(byte)field[0]],
                    'd' => BitConverter.GetBytes(double.Parse(field, CultureInfo.InvariantCulture)),
                    _ => BitConverter.GetBytes(
                        kind == 's' ? field.Length : int.Parse(field, CultureInfo.InvariantCulture)),
                };
                bytes.AddRange(isBigEndian == BitConverter.IsLittleEndian ? Enumerable.Reverse(number) : number);
                bytes.AddRange(kind == 's' ? Text(field) : []);
            }
        }

        return [.. bytes];
    }
}
