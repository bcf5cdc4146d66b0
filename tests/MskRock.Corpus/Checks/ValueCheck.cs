extern alias generator;

using System.Reflection;
using System.Text;
using generator::MskRock.Generator.Networks;
using generator::MskRock.Generator.Networks.Description;
using generator::MskRock.Generator.Networks.Input;
using Microsoft.CodeAnalysis.CSharp;
using MskRock.Corpus.Models;
using Reference = MskRock.Corpus.Models.Reference;

namespace MskRock.Corpus.Checks;

/// <summary>
/// Changes a seeded sample of each model's values by name, and compares the start, the drift and the noise with those of a file whose
/// text was edited. A parameter is set on the compiled C# type. What that refuses, and any other value, is built again as the tool does it.
/// </summary>
internal sealed class ValueCheck
{
    private const int ValuesPerChange = 3, States = 6;
    private const double SystemSize = 1000, Rounding = 1e-9;

    private static readonly (string Name, Func<double, bool> Suits, Func<double, double> Apply)[] Changes =
    [
        ("to 1.1 times", value => value != 0, value => 1.1 * value),
        ("to zero", value => value != 0, _ => 0),
        ("from zero", value => value == 0, _ => 0.7),
        ("to the opposite sign", value => value != 0, value => -value),
    ];

    // At a single rate, the slow term is the whole drift.
    private static readonly Lazy<CSharpCompilation> Program = new(() => Toolchain.Compile($$"""
        [MskRock.ReactionNetwork("model.xml", FastReactions = new string[0], SystemSize = {{SystemSize}})]
        sealed partial class {{ModelCompiler.TypeName}} : {{typeof(ITerms).FullName}}
        {
            double[] {{typeof(ITerms).FullName}}.Start => InitialState.ToArray();

            void {{typeof(ITerms).FullName}}.Check() => CreateStepper();

            double[] {{typeof(ITerms).FullName}}.At(double t, double[] x, double[] dW)
            {
                double[] drift = new double[x.Length], noise = new double[x.Length];
                new MskRockScalarKernel(this).EvaluateSlow(t, x, drift);
                new MskRockScalarKernel(this).EvaluateDiffusion(t, x, dW, noise);
                return [.. drift, .. noise];
            }
        }
        """));

    private readonly Reference reference;
    private readonly string text;
    private readonly Network network;
    private readonly Type type;
    private readonly Random random;

    private ValueCheck(Reference reference)
    {
        byte[] file = reference.ReadModel();
        (this.reference, text, random) = (reference, Encoding.UTF8.GetString(file).TrimStart('\uFEFF'), new Random(reference.Id));
        network = ModelReader.Read(text);
        byte[] image = ModelCompiler.Compile(ModelCompiler.Generate(file, withLanes: false, Program.Value), Program.Value);
        type = Assembly.Load(image).GetType(ModelCompiler.TypeName, throwOnError: true)!;
    }

    private enum Route
    {
        Property,
        NoProperty,
        Refused,
        RefusedNeedlessly,
    }

    public static void Run(Settings settings, Report report)
    {
        List<Trial> trials = [];
        List<(int Id, string Detail)> noiseless = [];
        foreach (Reference reference in settings.Models)
        {
            List<Trial> own = DeepStack.Run(() => new ValueCheck(reference).Trials(noiseless));
            own.ForEach(trial => settings.Trace(reference, trial));
            trials.AddRange(own);
        }

        Report.List("Refused with noise, and so compared without the C# type's check", noiseless);
        Report.List("Unlike the edited file", trials.Where(trial => trial.Fault is not null).Select(trial => (trial.Id, trial.ToString())));
        foreach (IGrouping<string, Trial> same in trials.GroupBy(trial => trial.Change))
        {
            int Count(Route route) => same.Count(trial => trial.Route == route);
            Console.WriteLine($"{same.Count()} changes {same.Key}: {Count(Route.Property)} by a property, {Count(Route.NoProperty)} of "
                + $"amounts and sizes, and {Count(Route.Refused) + Count(Route.RefusedNeedlessly)} that need another build "
                + $"({Count(Route.RefusedNeedlessly)} of them with no difference at the states tried).");
        }

        report.Share(trials.Count(trial => trial.Fault is null), trials.Count, "of the changes agree with the edited file", 100);
    }

    private static string? Refusal(ITerms terms)
    {
        try
        {
            terms.Check();
            return null;
        }
        catch (InvalidOperationException exception)
        {
            return exception.Message;
        }
    }

    private static string? FirstDifference(string what, double[] found, double[] expected, double[] scales) =>
        Enumerable.Range(0, expected.Length)
            .Where(i => (double.IsFinite(found[i]) || double.IsFinite(expected[i]))
                && !(Math.Abs(found[i] - expected[i]) <= Rounding * scales[i]))
            .Select(i => $"{what}[{i}] is {found[i]}, not {expected[i]}")
            .FirstOrDefault();

    private List<Trial> Trials(List<(int, string)> noiseless)
    {
        var original = new InterpretedTerms(network, SystemSize);
        string? obstacle = Refusal(original);
        noiseless.AddRange(obstacle is null ? [] : [(reference.Id, obstacle)]);
        Dictionary<string, double> values = original.Values();
        Quantity[] settable = [.. network.Quantities.Concat(network.Locals)
            .Where(each => each is { Rule: null, Kind: not QuantityKind.Stoichiometry } && double.IsFinite(values[each.Id]))];
        return
        [
            .. Changes.SelectMany(
                change => settable.Where(each => change.Suits(values[each.Id])).OrderBy(_ => random.Next()).Take(ValuesPerChange),
                (change, quantity) => Try(change.Name, quantity, change.Apply(values[quantity.Id]), mayUseType: obstacle is null)),
        ];
    }

    private Trial Try(string change, Quantity quantity, double value, bool mayUseType)
    {
        var edited = new InterpretedTerms(ModelReader.Read(SbmlEditor.With(text, quantity.Id, value)), SystemSize);
        string? Rebuilt() => Difference(new InterpretedTerms(ModelReader.Read(text, new Edit(quantity.Id, value)), SystemSize), edited);
        var trial = new Trial(reference.Id, change, quantity.Id, Route.NoProperty, null);
        if (quantity.Kind != QuantityKind.Parameter || !mayUseType)
        {
            return trial with { Fault = Rebuilt() };
        }

        var model = (ITerms)Activator.CreateInstance(type)!;
        PropertyInfo property = PropertyOf(quantity.Id);
        property.SetValue(model, value);
        string? difference = Difference(model, edited);
        return Refusal(model) is not { } message ? trial with { Route = Route.Property, Fault = difference } : trial with
        {
            Route = difference is null ? Route.RefusedNeedlessly : Route.Refused,
            Fault = message.Contains($"With {property.Name} = ", StringComparison.Ordinal) ? Rebuilt() : $"the error is: {message}",
        };
    }

    /// <summary>A name that is taken gains underscores. A global parameter takes its name before a law's own.</summary>
    private PropertyInfo PropertyOf(string id)
    {
        string name = id.Replace('.', '_');
        while (type.GetProperty(name)?.PropertyType != typeof(double) || (name != id && network.Quantities.Any(
            other => other is { Kind: QuantityKind.Parameter, Rule: null } && other.Id == name)))
        {
            name += name.Length < id.Length + 8 ? "_" : throw new RefusedException($"'{id}' has no property.");
        }

        return type.GetProperty(name)!;
    }

    /// <summary>Half of the states are positive, and in the others species have died out or gone below zero.</summary>
    private string? Difference(ITerms terms, InterpretedTerms edited)
    {
        double[] start = edited.Start;
        string? difference = FirstDifference("start", terms.Start, start, [.. start.Select(Math.Abs)]);
        for (int k = 0; k < States && difference is null; k++)
        {
            double Scatter(double size) =>
                (k % 2 == 0 ? 1 : random.Next(-1, 2)) * (0.5 + random.NextDouble()) * (size == 0 ? 0.1 : Math.Abs(size));
            double t = reference.T * random.NextDouble();
            double[] x = [.. start.Select(Scatter)];
            double[] dW = [.. Enumerable.Range(0, 2 * network.Reactions.Count).Select(_ => 0.5 + random.NextDouble())];
            difference = FirstDifference("drift and noise", terms.At(t, x, dW), edited.At(t, x, dW), edited.Magnitudes(t, x, dW));
        }

        return difference;
    }

    private sealed record Trial(int Id, string Change, string Name, Route Route, string? Fault)
    {
        public override string ToString() => $"{Name} {Change}, {Route}: {Fault ?? "agrees"}";
    }
}
