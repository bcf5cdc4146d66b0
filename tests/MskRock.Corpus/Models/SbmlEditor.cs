using System.Xml.Linq;

namespace MskRock.Corpus.Models;

/// <summary>Changes a value in the text of an SBML file, as a modeller would. It shares no code with the product.</summary>
internal static class SbmlEditor
{
    /// <param name="text">The file.</param>
    /// <param name="name">An id, or reaction.parameter. A species' value is its amount.</param>
    /// <param name="value">The new value at time 0.</param>
    public static string With(string text, string name, double value)
    {
        XElement model = Children(XDocument.Parse(text).Root!, "model").Single();
        XElement target = name.Split('.') is [string reaction, string own]
            ? Items(Children(Items(model).Single(Has("id", reaction)), "kineticLaw").Single()).Single(Has("id", own))
            : Items(model).Single(item => item.Name.LocalName is "species" or "parameter" or "compartment" && Has("id", name)(item));
        target.SetAttributeValue("initialConcentration", null);
        target.SetAttributeValue(target.Name.LocalName switch { "species" => "initialAmount", "compartment" => "size", _ => "value" }, value);
        Items(model).Where(Has("symbol", name)).Remove();
        return model.Parent!.ToString(SaveOptions.DisableFormatting);
    }

    private static IEnumerable<XElement> Children(XElement parent, string name) =>
        parent.Elements().Where(each => each.Name.LocalName == name);

    private static IEnumerable<XElement> Items(XElement owner) => owner.Elements()
        .Where(list => list.Name.LocalName.StartsWith("listOf", StringComparison.Ordinal) && list.Name.LocalName != "listOfUnitDefinitions")
        .Elements();

    private static Func<XElement, bool> Has(string attribute, string value) => element => (string?)element.Attribute(attribute) == value;
}
