using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using MskRock.Generator.Networks.Description;

namespace MskRock.Generator.Networks.Sbml;

/// <summary>Reads the XML into <see cref="Tag"/>s, and passes over notes, annotations and optional packages without storing them.</summary>
internal sealed class TagReader(XmlReader xml)
{
    private const string MathMl = "http://www.w3.org/1998/Math/MathML";

    private static readonly Regex PackageSpace = new(@"\Ahttp://www\.sbml\.org/sbml/level3/version\d+/(\w+)/version\d+\z");
    private static readonly Regex Declaration = new(@"\A\s*<\?xml\s[^>]{0,200}\?>");
    private static readonly Regex DocumentType = new(@"\A(?>\s+|<!--.*?-->|<\?.*?\?>)*(?=<!DOCTYPE)", RegexOptions.Singleline);
    private static readonly Regex LineEnd = new(@"\r\n?|\n");

    private string core = "";

    private Position Here => xml is IXmlLineInfo info ? new Position(info.LineNumber, info.LinePosition) : Position.Start;

    private string? Package => PackageSpace.Match(xml.NamespaceURI) is { Success: true } match ? match.Groups[1].Value : null;

    public static Tag Read(string text)
    {
        if (DocumentType.Match(text) is { Success: true } prolog)
        {
            throw ModelException.Unsupported(
                new Position(LineEnd.Matches(prolog.Value).Count + 1, 1), "DTDs", "Remove the <!DOCTYPE>, which SBML does not use");
        }

        // The text is decoded already, so the declaration has nothing left to say. Blanks keep the positions.
        text = Declaration.Replace(text, match => Regex.Replace(match.Value, @"[^\r\n]", " "));
        var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit, XmlResolver = null, CheckCharacters = false };
        try
        {
            using var reader = XmlReader.Create(new StringReader(text), settings);
            return new TagReader(reader).ReadDocument();
        }
        catch (XmlException exception)
        {
            var at = new Position(Math.Max(exception.LineNumber, 1), Math.Max(exception.LinePosition, 1));
            string reason = exception.Message.Length > 300 ? exception.Message.Substring(0, 300) + "…" : exception.Message;
            throw ModelException.Unreadable(at, "The file is not well-formed XML. " + reason);
        }
    }

    private Tag ReadDocument()
    {
        xml.MoveToContent();
        if (xml.LocalName != "sbml")
        {
            throw ModelException.Unreadable(Here, $"The file is not SBML: its root is {ModelException.Quote(xml.Name)}, not 'sbml'.");
        }

        core = xml.NamespaceURI;
        Tag root = ReadElement();
        while (xml.Read())
        {
            // Reading to the end finds a second root.
        }

        return root;
    }

    private Tag ReadElement()
    {
        var tag = new Tag(xml.LocalName, Here);
        Limit.Nesting.Check(xml.Depth, tag.Position);
        bool isEmpty = xml.IsEmptyElement;
        ReadAttributes(tag);
        xml.Read();
        if (isEmpty)
        {
            return tag;
        }

        tag.Text = ReadText(tag);
        while (xml.NodeType == XmlNodeType.Element)
        {
            Tag child = ReadElement();
            child.Tail = ReadText(tag);
            tag.Children.Add(child);
        }

        xml.Read();
        return tag;
    }

    private void ReadAttributes(Tag tag)
    {
        while (xml.MoveToNextAttribute())
        {
            if (xml.NamespaceURI.Length == 0 || xml.NamespaceURI == core || xml.NamespaceURI == MathMl)
            {
                tag.Attributes[xml.LocalName] = xml.Value;
            }
            else if (tag.Name == "sbml" && xml.LocalName == "required" && xml.Value.Trim() is "true" or "1")
            {
                throw RequiredPackage();
            }
        }
    }

    /// <summary>Reads up to the next element that matters, or to the end of the parent.</summary>
    private string ReadText(Tag parent)
    {
        var text = new StringBuilder();
        while (xml.NodeType is not (XmlNodeType.EndElement or XmlNodeType.None))
        {
            if (xml.NodeType == XmlNodeType.Element && Matters())
            {
                break;
            }

            if (xml.NodeType is XmlNodeType.Text or XmlNodeType.CDATA)
            {
                text.Append(xml.Value);
            }

            if (parent.Name == "functionDefinition" && xml is { NodeType: XmlNodeType.Element, LocalName: "annotation" })
            {
                parent.StandsFor ??= ReadDefinition();
            }

            xml.Skip();
        }

        return text.ToString();
    }

    /// <summary>Searches an annotation for SBML's own, by which tools write what a Level lacks. It stops at the annotation's end.</summary>
    private string? ReadDefinition()
    {
        string? definition = null;
        for (int depth = xml.Depth; !(xml.Depth == depth && (xml.IsEmptyElement || xml.NodeType == XmlNodeType.EndElement)) && xml.Read();)
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "symbols" or "distribution" }
                && xml.NamespaceURI.StartsWith("http://sbml.org/annotations/", StringComparison.Ordinal))
            {
                definition ??= xml.GetAttribute("definition")?.Trim();
            }
        }

        return definition;
    }

    private bool Matters()
    {
        bool isCore = xml.NamespaceURI == core || xml.NamespaceURI == MathMl;
        if (xml.LocalName is "notes" or "annotation" or "annotation-xml" or "message")
        {
            return false;
        }

        // These packages add to the mathematics, even in a file that forgets to call them required.
        if (Package is "comp" or "arrays" or "multi" or "qual" or "spatial" or "dyn")
        {
            throw RequiredPackage();
        }

        // A core element in a mistaken namespace must not be lost like a package's.
        return isCore || xml.NamespaceURI.Length == 0 || (SbmlSchema.Knows(xml.LocalName) && Package is null);
    }

    private ModelException RequiredPackage() => ModelException.Unsupported(
        Here, $"the required SBML package {ModelException.Quote(Package ?? xml.Prefix)}", "Export the model as flat, core SBML");
}
