using MskRock.Generator.Emit;
using MskRock.Generator.Ir;
using MskRock.Generator.Model;
using MskRock.Generator.Networks.Description;
using MskRock.Generator.Networks.Equations;
using MskRock.Generator.Networks.Lowering;
using MskRock.Generator.Networks.Splitting;
using MskRock.Generator.Support;

namespace MskRock.Generator.Networks.Emit;

/// <summary>Hands the equation to the back end that all problems share, and adds the file that is particular to networks.</summary>
internal static class NetworkEmitter
{
    public const double Damping = 0.05;

    public static IEnumerable<SourceFile> Emit(NetworkHost declaration, Network network, LangevinEquation equation, Split split)
    {
        Dictionary<string, string> properties = MemberNames.Assign(equation, declaration.MemberNames);

        // A parameter called Vector or Solution hides that type from the generated code.
        IEnumerable<string> hidden = properties.Values.Where(LibraryNames.Namespaces.ContainsKey);
        HostType host = declaration.Type with { ShadowedNames = declaration.Type.ShadowedNames.Union(hidden).ToEquatable() };
        var constants = new ConstantFields(equation);
        var members = new MembersEmitter(equation, constants, declaration.IsValueType);
        string owner = $"problem.{members.Values}.";
        var tables = new LoopTables(owner);
        Expression? ReadConstant(Expression node) => constants.TryRead(node, owner);
        Problem problem = Lower(host, equation, split, new TermBuilder(equation.Graph, ReadConstant, tables).Build) with
        {
            Events = [.. equation.Events.Select(new EventLowering(equation.Graph, ReadConstant, equation.Jumps).Build)],
            ShapeSettings = [$"ComponentNames = {owner}CheckedSpecies()", .. equation.Jumps is null ? ReviewEmitter.Settings(equation) : []],
        };

        // These fill the tables, and so come before the file that holds them.
        SourceFile? jumps = equation.Jumps is null ? null : new JumpEmitter(equation, tables, ReadConstant, owner).Emit(problem);
        SourceFile[] trial = equation.Trial is null ? [] : [new JumpEmitter(equation, tables, ReadConstant, owner).EmitTrial(problem)];
        SourceFile own = SourceFile.Create(host, "Network", Summary(declaration, equation, split), code =>
        {
            members.Emit(code, split, properties);
            if (jumps is null)
            {
                ReviewEmitter.Emit(code, equation, members.Values);
            }

            Dictionary<string, string> idle = declaration.WarnsOfIdleValues ? IdleValues(network, equation, properties) : [];
            new ValuesEmitter(code, equation, constants, tables).Emit(new ChecksEmitter(code, equation, constants, properties, idle));
        });
        IEnumerable<(string, string)> parameters = equation.Parameters.Take(equation.Parameters.Count - equation.Locals)
            .Select(one => one with { Name = properties[one.Name] })
            .Prepend(new Named("SystemSize", equation.Scaling.SystemSize))
            .Select(one => (one.Name, owner + constants.NameOf(one.Value)));
        Fingerprint fingerprint = NetworkFingerprint.Of(
            network, split.Fast.Select(reaction => reaction.Id), isAutomatic: !declaration.HasNamedSplit, parameters);
        problem = problem with { Fingerprint = fingerprint with { Amendments = owner + "Amendments()" } };
        return jumps is null ? [own, .. ProblemEmitter.Emit(problem), .. trial] : [own, jumps, IdentityEmitter.Emit(problem)];
    }

    /// <summary>The warning for each parameter that nothing in the model reads.</summary>
    private static Dictionary<string, string> IdleValues(Network network, LangevinEquation equation, Dictionary<string, string> properties)
    {
        var influence = new Influence(network);
        HashSet<string> used = [.. influence.Starts().Values.Concat(influence.Definitions().Values).SelectMany(ids => ids)];
        used.UnionWith(equation.InitialState.Select(component => component.Name));
        ILookup<string, string> hiding = properties.Keys.Where(id => id.Contains('.')).ToLookup(id => id.Split('.')[1]);
        return properties.Keys.Where(id => !used.Contains(id)).ToDictionary(id => id, id =>
            $"Setting {properties[id]} has no effect on the equation, as no formula of the model reads it."
            + (hiding[id].FirstOrDefault() is { } own ? $" The reaction {own.Split('.')[0]} has its own {id}: set {properties[own]}." : ""));
    }

    private static Problem Lower(HostType host, LangevinEquation equation, Split split, Func<IEnumerable<Flux>, Term> lower)
    {
        HashSet<string> fast = [.. split.Fast.Where(reaction => reaction.Drift.Changes.Count > 0).Select(reaction => reaction.Id)];
        List<Flux> slow = [.. equation.Reactions.Where(reaction => !fast.Contains(reaction.Id))
            .Select(reaction => reaction.SparingDrift), .. equation.RateRules];
        var problem = new Problem(host, new Size(equation.InitialState.Count))
        {
            StillComponents = [.. Enumerable.Range(0, equation.InitialState.Count).Where(i => !equation.IsPopulation[i])
                .Except(equation.RateRules.Select(rule => rule.Changes[0].Component.Slot))],
            Damping = Damping,
        };
        return equation.Jumps is not null ? problem : problem with
        {
            Fast = fast.Count == 0 ? null : lower(split.Fast.Select(reaction => reaction.SparingDrift)),
            Slow = fast.Count == 0 || slow.Any(flux => flux.Changes.Count > 0) ? lower(slow) : null,
            Diffusion = equation.NoiseDimension == 0 ? null : lower(equation.Reactions.Select(reaction => reaction.Noise)),
            NoiseDimension = equation.NoiseDimension == 0 ? null : new Size(equation.NoiseDimension),
            AveragesNoiseByDefault = true,
        };
    }

    private static string Summary(NetworkHost declaration, LangevinEquation equation, Split split)
    {
        const int shown = 12;
        string ids = string.Join(", ", split.Fast.Take(shown).Select(one => one.Id)) + (split.Fast.Count > shown ? " and more" : "");
        string fast = split.Fast.Count == 0 ? "No reaction is fast" : $"The fast ones are {ids}";
        return $"The {equation.Reactions.Count} reaction(s) of {declaration.Path}. {fast}. {split.Reason}";
    }
}
