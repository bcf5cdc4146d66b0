extern alias generator;

using System.Globalization;
using generator::MskRock.Generator.Networks.Description;
using generator::MskRock.Generator.Networks.Equations;
using generator::MskRock.Generator.Networks.Input;

namespace MskRock.Networks.Tests.Readers;

/// <summary>A model read up to its equation, which is far quicker than compiling it.</summary>
internal sealed class Model
{
    private readonly List<Remark> remarks = [];
    private readonly LangevinEquation equation;

    public Model(string text)
    {
        Network network = ModelReader.Read(text);
        remarks.AddRange(network.Remarks);
        equation = EquationBuilder.Build(network, 1, remarks);
    }

    /// <summary>Each as "MSK112 line 3: message".</summary>
    public IEnumerable<string> Warnings => remarks.Select(remark => $"{remark.Id} line {remark.Position?.Line}: {remark.Text}");

    /// <summary>The species that reactions change.</summary>
    public string Reacting => string.Join(' ', equation.InitialState.Where((_, i) => equation.IsPopulation[i]).Select(one => one.Name));

    /// <summary>A formula in prefix form, such as gt(x, 5).</summary>
    public static string Show(Formula formula) => formula switch
    {
        null => "none",
        Number number => number.Value.ToString(CultureInfo.InvariantCulture),
        Reference reference => reference.Id,
        CurrentTime => "time",
        Application application => $"{application.Operator}({string.Join(", ", application.Arguments.Select(Show))})",
        FunctionCall call => $"{call.Id}({string.Join(", ", call.Arguments.Select(Show))})",
        _ => "omitted",
    };

    /// <summary>The amount of a component, or the value of a parameter, at the start.</summary>
    public double Initial(string id) => equation.InitialState.Concat(equation.Parameters).First(one => one.Name == id).Value.Nominal;
}
