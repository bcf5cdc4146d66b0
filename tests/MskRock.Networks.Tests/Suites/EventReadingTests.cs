extern alias generator;

using System.Xml.Linq;
using generator::MskRock.Generator.Networks.Description;
using generator::MskRock.Generator.Networks.Equations;
using generator::MskRock.Generator.Networks.Input;

namespace MskRock.Networks.Tests.Suites;

/// <summary>Other people's events, against what a general XML parser finds in their files.</summary>
public sealed class EventReadingTests
{
    [SkippableTheory]
    [InlineData("events", "*.xml", 209)]
    [InlineData("biomodels-refused", "*.xml.gz", 83)]
    public void EveryEventIsReadWhole(string suite, string pattern, int count)
    {
        string[] paths = Directory.GetFiles(Folders.Suite(suite), pattern);
        Assert.Equal(count, paths.Length);

        // These two are refused for a fast reaction and for the package comp.
        Assert.All(paths.Where(path => Path.GetFileName(path) is not ("0137.xml.gz" or "0613.xml.gz")), path =>
        {
            string text = CuratedFile.Read(path);
            Network network = ModelReader.Read(text);
            _ = new SymbolTable(network);
            XElement root = XDocument.Parse(text).Root;
            Assert.Equal(root.Descendants(root.Name.Namespace + "event").Select(Outline), network.Events.Select(Outline));
        });
    }

    private static string Outline(Event one) => string.Join(' ', [
        Ids(one.Trigger), Ids(one.Delay), Ids(one.Priority), one.TriggerHoldsBeforeStart, one.IsPersistent, one.UsesValuesFromTriggerTime,
        .. one.Assignments.Select(assignment => assignment.Target.Id + Ids(assignment.Value))]);

    private static string Outline(XElement one)
    {
        XNamespace sbml = one.Name.Namespace;
        XElement trigger = one.Element(sbml + "trigger");
        static bool Flag(XElement owner, string name) => (bool?)owner?.Attribute(name) ?? true;
        return string.Join(' ', [
            Ids(trigger) ?? "()", Ids(one.Element(sbml + "delay")), Ids(one.Element(sbml + "priority")),
            Flag(trigger, "initialValue"), Flag(trigger, "persistent"), Flag(one, "useValuesFromTriggerTime"),
            .. one.Descendants(sbml + "eventAssignment").Where(assignment => Ids(assignment) is not null)
                .Select(assignment => (string)assignment.Attribute("variable") + Ids(assignment))]);
    }

    private static string Ids(Formula formula) => formula is null
        ? null
        : Listed(Formula.Parts([formula]).Select(part => (part as Reference)?.Id ?? (part as FunctionCall)?.Id).OfType<string>());

    private static string Ids(XElement owner) =>
        owner?.Elements().FirstOrDefault(child => child.Name.LocalName == "math" && child.HasElements) is { } math
            ? Listed(math.Descendants(math.Name.Namespace + "ci").Select(id => id.Value.Trim()))
            : null;

    private static string Listed(IEnumerable<string> ids) => $"({string.Join(',', ids.Order(StringComparer.Ordinal))})";
}
