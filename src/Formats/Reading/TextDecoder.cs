using System.Text;
using System.Text.Unicode;

namespace Bilinear.Formats.Reading;

/// <summary>Turns bytes into text whose lines end in LF or CRLF, whichever way an editor or a shell saved it.</summary>
internal static class TextDecoder
{
    /// <summary>What Windows-1252 holds from 0x80 to 0x9F. It agrees with Latin-1 everywhere else.</summary>
    private const string Windows1252 = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008DŽ\u008F\u0090‘’“”•–—˜™š›œ\u009DžŸ";

    private const char ByteOrderMark = '\uFEFF';
    private const char DosEndOfFile = '\u001A';

    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        // Without a byte-order mark, UTF-16 shows by the zero byte of its first character, which is ASCII.
        string text = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32.GetString(bytes),
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode.GetString(bytes),
            [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode.GetString(bytes),
            [0xEF, 0xBB, 0xBF, ..] => DecodeSingleBytes(bytes[3..]),
            _ => DecodeSingleBytes(bytes),
        };
        text = text.TrimStart(ByteOrderMark).TrimEnd(DosEndOfFile, '\0');
        bool hasBareReturn = text.AsSpan().Count('\r') != text.AsSpan().Count("\r\n");
        return hasBareReturn ? text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n') : text;
    }

    /// <summary>Decodes line by line where need be, so that one legacy comment does not garble UTF-8 names.</summary>
    private static string DecodeSingleBytes(ReadOnlySpan<byte> bytes)
    {
        if (Utf8.IsValid(bytes))
        {
            return Encoding.UTF8.GetString(bytes);
        }

        char[] text = new char[bytes.Length + 1];
        int length = 0;
        foreach (Range range in bytes.Split((byte)'\n'))
        {
            ReadOnlySpan<byte> line = bytes[range];
            if (Utf8.IsValid(line))
            {
                length += Encoding.UTF8.GetChars(line, text.AsSpan(length));
            }
            else
            {
                foreach (byte code in line)
                {
                    text[length++] = code is >= 0x80 and <= 0x9F ? Windows1252[code - 0x80] : (char)code;
                }
            }

            text[length++] = '\n';
        }

        return new string(text, 0, length - 1);
    }
}
