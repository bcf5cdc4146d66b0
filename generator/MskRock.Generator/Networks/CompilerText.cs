using System.Text;
using Microsoft.CodeAnalysis.Text;

namespace MskRock.Generator.Networks;

/// <summary>The text of an additional file, where the compiler's own decoding falls short.</summary>
internal static class CompilerText
{
    /// <summary>
    /// The compiler has followed any byte-order mark, and has else tried UTF-8 and then a legacy code page. That serves for any declared
    /// code page, since ids and numbers are ASCII. What remains shows as zeros between the letters: UTF-16 without a mark, and
    /// little-endian UTF-32, whose mark starts like that of UTF-16.
    /// </summary>
    public static string Decode(SourceText source)
    {
        string text = source.ToString();
        if (text.Length < 2 || (text[0] == '\0') == (text[1] == '\0'))
        {
            return text;
        }

        byte[] bytes = (source.Encoding ?? Encoding.UTF8).GetBytes(text);
        return source.Encoding is UnicodeEncoding
            ? Encoding.UTF32.GetString(bytes, 2, bytes.Length - 2)
            : (text[0] == '\0' ? Encoding.BigEndianUnicode : Encoding.Unicode).GetString(bytes);
    }
}
