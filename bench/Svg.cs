using System.Xml.Linq;

namespace Bilinear.Bench;

/// <summary>The shapes that the figures are made of.</summary>
internal static class Svg
{
    private static readonly XNamespace Namespace = "http://www.w3.org/2000/svg";

    public static XElement Canvas(int width, int height)
    {
        XElement canvas =
            Element("svg", ("viewBox", $"0 0 {width} {height}"), ("font-family", "sans-serif"), ("font-size", 11));
        canvas.Add(Rectangle(0, 0, width, height, "white"));
        return canvas;
    }

    public static XElement Line(IEnumerable<(double X, double Y)> points, string colour) => Element(
        "polyline",
        ("points", string.Join(' ', points.Select(point => $"{point.X:0.#},{point.Y:0.#}").Distinct())),
        ("fill", "none"),
        ("stroke", colour),
        ("stroke-width", 2));

    public static XElement Rectangle(double x, double y, double width, double height, string colour) =>
        Element("rect", ("x", x), ("y", Math.Round(y, 1)), ("width", width), ("height", Math.Round(height, 1)),
            ("fill", colour));

    public static XElement Text(double x, double y, string text, string anchor)
    {
        XElement element = Element("text", ("x", x), ("y", Math.Round(y, 1)), ("text-anchor", anchor));
        element.Value = text;
        return element;
    }

    private static XElement Element(string name, params (string Name, object Value)[] attributes) =>
        new(Namespace + name, attributes.Select(attribute => new XAttribute(attribute.Name, attribute.Value)));
}
