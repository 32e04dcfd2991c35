using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace Bilinear.Cli.Reporting;

/// <summary>Markup, written as an interpolated string. Every hole is escaped unless it is markup itself.</summary>
[InterpolatedStringHandler]
internal sealed class Html(int literalLength, int formattedCount)
{
    private readonly StringBuilder _text = new(literalLength + formattedCount);

    public static Html Empty => new(0, 0);

    public static Html Join(IEnumerable<Html> parts)
    {
        Html whole = Empty;
        foreach (Html part in parts)
        {
            whole._text.Append(part._text).Append('\n');
        }

        return whole;
    }

    public static Html Of(Html markup) => markup;

    public void AppendLiteral(string markup) => _text.Append(markup);

    public void AppendFormatted(Html markup) => _text.Append(markup._text);

    public void AppendFormatted(string text) => _text.Append(WebUtility.HtmlEncode(Terminal.Printable(text)));

    public void AppendFormatted(double number, string? format = null) =>
        _text.Append(number.ToString(format, CultureInfo.InvariantCulture));

    public override string ToString() => _text.ToString();
}
