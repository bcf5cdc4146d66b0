extern alias generator;

using generator::MskRock.Generator.Ir;
using generator::MskRock.Generator.Networks.Equations;
using generator::MskRock.Generator.Networks.Input;

namespace MskRock.Benchmarks.Baselines.Gillespie;

/// <summary>
/// Prints a model's jumps as C++, with the parameters folded in. It is for laws of mass action in molecules. Of our guards against negative
/// rates and populations it keeps only the one that such laws need: k·x² must not take two of the last molecule.
/// </summary>
internal static class DirectHeader
{
    // A larger network has a function for each species, since the rates that each channel changes would be too many to write out.
    private const int MostWrittenOut = 256;

    /// <param name="path">The model file.</param>
    /// <param name="activity">How often a reaction fires, by its id, which orders the search.</param>
    public static string Of(string path, Func<string, double> activity)
    {
        var options = new EquationOptions(1) { Jumps = true, SettableLocals = [] };
        LangevinEquation equation = EquationBuilder.Build(ModelReader.Read(File.ReadAllText(path)), options, []);
        Flux[] channels = [.. equation.Jumps!.Channels.Where(each => !each.Flux.Label.EndsWith("negative", StringComparison.Ordinal))
            .OrderByDescending(each => activity(each.Reaction)).Select(each => each.Flux)];
        ILookup<Expression, int> readers = channels.SelectMany((each, j) => LawForms.Populations(each.Rate).Select(x => (x, j))).ToLookup(use => use.x, use => use.j);
        bool isWrittenOut = channels.Length <= MostWrittenOut;

        string Updates(IEnumerable<int> changed) => string.Concat(changed.Distinct().Select(j => $" change += update(rates[{j}], {Print(channels[j].Rate)});"));
        string Case(Flux channel, int j) => $"    case {j}:"
            + string.Concat(channel.Changes.Select(change => $" {Print(change.Component)} += {Print(change.Coefficient)};"))
            + (isWrittenOut
                ? Updates(channel.Changes.SelectMany(change => readers[change.Component]))
                : string.Concat(channel.Changes.Where(change => readers.Contains(change.Component)).Select(change => $" change += after{change.Component.Slot}(x, rates);")))
            + " break;";
        const string Parameters = "double* __restrict x, double* __restrict rates";
        IEnumerable<string> bySpecies = readers.Where(_ => !isWrittenOut).Select(each =>
            $"__attribute__((noinline)) static double after{((Element)each.Key).Slot}({Parameters}) {{ double change = 0;{Updates(each)} return change; }}");
        return $$"""
            constexpr int species = {{equation.InitialState.Count}}, channels = {{channels.Length}};
            constexpr double start[] = {{{string.Join(", ", equation.InitialState.Select(component => Print(component.Value)))}}};
            inline double update(double& rate, double now) { const double change = now - rate; rate = now; return change; }
            {{string.Join('\n', bySpecies)}}
            __attribute__((noinline)) static double all_rates({{Parameters}}) {
              double total = 0;
            {{string.Join('\n', channels.Select((each, j) => $"  total += rates[{j}] = {Print(each.Rate)};"))}}
              return total;
            }
            inline double jump(int channel, {{Parameters}}) {
              double change = -0.0;
              switch (channel) {
            {{string.Join('\n', channels.Select(Case))}}
                default: __builtin_unreachable();
              }
              return change;
            }
            """;
    }

    private static string Print(Expression node) => node switch
    {
        { Varies: false } => $"{node.Nominal:E16}",
        Element component => $"x[{component.Slot}]",
        Binary { Operator: "+" or "-" or "*" or "/" or "<" } binary => $"({Print(node[0])} {binary.Operator} {Print(node[1])})",
        Conditional when node[1] is Binary && node[2].Is(0) => $"({Print(node[0])} ? {Print(node[1])} : 0)",
        Conditional when node[1].Is(0) || node[2].Is(0) => Print(node[1].Is(0) ? node[2] : node[1]),
        _ => throw new NotSupportedException($"The direct method's baseline cannot print {node.GetType().Name}."),
    };
}
