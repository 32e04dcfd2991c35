using System.Globalization;
using Bilinear.Formats.Writing;

namespace Bilinear.Formats.Nl;

/// <summary>
/// Writes the .sol file that answers an .nl file. It is text, which is read after a binary .nl file too.
/// </summary>
internal static class SolWriter
{
    /// <param name="path">The file.</param>
    /// <param name="header">The header of the .nl file.</param>
    /// <param name="message">One line for the user.</param>
    /// <param name="code">AMPL's solve_result_num.</param>
    /// <param name="solution">The point, if there is one. There are no dual values.</param>
    public static void Write(string path, NlHeader header, string message, int code, Solution? solution) =>
        AtomicFile.Write(path, writer =>
        {
            // Readers expect three options at least. A tolerance counts as two more, and follows the sizes.
            int[] options = header.Options.Length >= 3 ? header.Options : [1, 1, 0];
            double[] tolerance = options[1] == 3 ? [header.BoundTolerance ?? 0] : [];
            double[] values =
                [.. solution?.Model.Variables.Take(header.Variables).Select(variable => solution[variable]) ?? []];
            double[] numbers =
            [
                options.Length + 2 * tolerance.Length, .. options,
                header.Constraints, 0, header.Variables, values.Length, .. tolerance, .. values,
            ];
            writer.Write($"{message}\n\nOptions\n");
            Array.ForEach(numbers, number => writer.WriteLine(number.ToString(CultureInfo.InvariantCulture)));
            writer.WriteLine($"objno 0 {code}");
        });
}
