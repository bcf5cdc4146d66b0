using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using MskRock.Generator.Diagnostics;
using MskRock.Generator.Identity;
using MskRock.Generator.Model;
using MskRock.Generator.Rows;
using MskRock.Generator.Support;
using MskRock.Generator.Symbols;

namespace MskRock.Generator.Reading;

/// <summary>A problem, or null if nothing can be generated, and what there is to say about its declaration.</summary>
internal sealed record ReadProblem(Problem? Problem, EquatableArray<Finding> Findings);

/// <summary>Reads an <c>[SdeProblem]</c> type into a value that holds no symbol or syntax.</summary>
internal static class ProblemReader
{
    public static ReadProblem Read(GeneratorAttributeSyntaxContext context, CancellationToken cancellation)
    {
        List<Finding> findings = [];
        try
        {
            // The compiler reports a repeated attribute. Only the first is read, so that nothing is generated twice.
            AttributeData attribute = context.Attributes[0];
            bool isFirst = attribute == context.TargetSymbol.GetAttributes()
                .First(each => SymbolEqualityComparer.Default.Equals(each.AttributeClass, attribute.AttributeClass));
            Problem? problem = isFirst && context.TargetSymbol is INamedTypeSymbol type && IsNamed(type)
                ? Read(context, type, findings, cancellation)
                : null;
            return new ReadProblem(problem is null ? null : Usable(problem, findings), findings.Distinct().ToEquatable());
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            Location? location = context.TargetSymbol.Locations.FirstOrDefault();
            return new ReadProblem(null, [Finding.At(location, Descriptors.InternalError, context.TargetSymbol.Name, exception.ToString())]);
        }
    }

    // A declaration that is still being typed may lack a name, and cannot be reopened.
    private static bool IsNamed(ISymbol symbol) => symbol is INamespaceSymbol { IsGlobalNamespace: true }
        || (symbol.Name.Length > 0 && IsNamed(symbol.ContainingSymbol)
            && (symbol is not INamedTypeSymbol type || type.TypeParameters.All(parameter => parameter.Name.Length > 0)));

    // A type with a mistake still gets its solvers where it can hold them, so that calls to them add no errors of their own.
    private static Problem? Usable(Problem problem, List<Finding> findings)
    {
        const string Refusal = "false ? 0 : throw new global::System.InvalidOperationException(\"Correct the MSK errors in this problem.\")";
        List<DiagnosticDescriptor> errors = [.. findings.Where(finding => finding.IsError).Select(finding => finding.Descriptor)];
        DiagnosticDescriptor[] fatal =
            [Descriptors.NotPartial, Descriptors.UnsupportedType, Descriptors.NameTaken, Descriptors.OldLanguage];
        return errors.Intersect(fatal).Any() ? null
            : errors.All(Descriptors.IndexOutOfRange.Equals) ? problem
            : new Problem(problem.Host, new Size(null, Refusal)) { Slow = new Term(null, []) };
    }

    private static Problem Read(
        GeneratorAttributeSyntaxContext context, INamedTypeSymbol type, List<Finding> findings, CancellationToken cancellation)
    {
        var syntax = (TypeDeclarationSyntax)context.TargetNode;
        HostType host = HostTypeReader.Read(type, syntax, context.SemanticModel, findings);
        var bodies = new SourceBodies(context.SemanticModel, cancellation);
        var members = new MemberFinder(type, bodies.Compilation, findings);
        var settings = new AttributeSettings(context.Attributes[0], type, findings);
        IMethodSymbol? fast = members.Drift("Fast"), slow = members.Drift("Slow"), diffusion = members.Diffusion();
        bool hasWholeDrift = (fast ?? slow) is null && WholeDrift.IsDeclared(type, diffusion, bodies, findings);
        IMethodSymbol? whole = hasWholeDrift ? slow = members.Drift(WholeDrift.Name) : null;
        findings.AddRange(Misspellings.Find(type, hasWholeDrift, cancellation).Concat(StrayHandlers.Find(type, cancellation)));
        bool signaturesFit = !findings.Any(finding => finding.Descriptor.Id == Descriptors.WrongSignature.Id);
        if ((fast ?? slow ?? diffusion) is null && signaturesFit)
        {
            findings.Add(Finding.At(syntax.Identifier.GetLocation(), Descriptors.NoTerms, type.Name));
        }

        Size dimension = ReadSize("Dimension");
        Size? noiseDimension = diffusion is not null && MemberFinder.IsGeneralNoise(diffusion) ? ReadSize("NoiseDimension") : null;
        if (signaturesFit && noiseDimension is null && settings.Has("NoiseDimension"))
        {
            bool isDiagonal = diffusion is not null && ReadSize("NoiseDimension") == dimension;
            settings.Check("NoiseDimension", isDiagonal, "belongs to general noise; remove it, or declare 'Diffusion(x, dW, gdW)'");
        }

        IMethodSymbol? fastRadius = Beside(members.Radius("FastSpectralRadius"), fast, "Fast"),
            slowRadius = Beside(members.Radius("SlowSpectralRadius"), slow, "Slow") ?? (whole is null ? null : members.Radius(WholeDrift.Radius));
        List<EventMethods> events = EventFinder.Find(type, members, bodies, findings);
        IMethodSymbol?[] equations = [fast, slow, diffusion, fastRadius, slowRadius];
        events.ForEach(each => CheckHandler(each.Handler));

        var terms = new TermReader(type, bodies, members, findings);
        var outline = new Problem(host, dimension) { NoiseDimension = noiseDimension };
        Problem problem = settings.Apply(outline with
        {
            MaySplit = whole is not null,
            Fast = terms.Read(fast, outline),
            Slow = terms.Read(slow, outline),
            Diffusion = terms.Read(diffusion, outline),
            Events = [.. events.Select(each => terms.Read(each, outline))],
            FastSpectralRadius = Bound(fastRadius),
            SlowSpectralRadius = Bound(slowRadius),
            FastIndices = Beside(members.FastIndices(), fast, "Fast") is { } indices ? members.Reference(indices) : null,
            ChangesSharedState = equations.Concat(events.SelectMany(each => new[] { each.Condition, each.Handler }))
                .Select(ChangesSharedState).ToList().Contains(true),
            CapturedParameters = terms.CapturedParameters,
            Accessors = terms.Accessors,
            Fingerprint = FingerprintReader.Read(
                type, bodies, [.. equations.Select(Role), .. events.SelectMany(Roles)], members.FastIndices()),
        });
        foreach ((string name, Term term) in RowForms.Candidates(problem))
        {
            if (term.Body is { } body && RowForm.Of(body).Obstacle is { } obstacle && (name == "Fast" ? fast : name == "Slow" ? slow : diffusion) is { } method)
            {
                findings.Add(Finding.At(method.Locations.FirstOrDefault(), Descriptors.NotByRows, method.Name, obstacle));
            }
        }

        return problem;

        UserMethod? Bound(IMethodSymbol? method) =>
            members.Call(method) is { } call ? call with { IgnoresArguments = bodies.IgnoresArguments(method!) } : null;

        Size ReadSize(string name)
        {
            ISymbol? member = members.Size(name);
            return settings.Size(name, member, bodies.ConstantOf(member) as int?, member is null ? null : members.Reference(member));
        }

        T? Beside<T>(T? member, IMethodSymbol? term, string termName)
            where T : class, ISymbol
        {
            if (member is not null && term is null && signaturesFit)
            {
                findings.Add(Finding.At(member.Locations.FirstOrDefault(), Descriptors.UnusedMember, member.Name, termName));
            }

            return term is null ? null : member;
        }

        static (string, IMethodSymbol?) Role(IMethodSymbol? method) => (method?.Name ?? "", method);

        static (string, IMethodSymbol?)[] Roles(EventMethods each) =>
            [((each.Stops ? "stop " : "event ") + each.Condition.Name, each.Condition), Role(each.Handler)];

        void CheckHandler(IMethodSymbol? handler)
        {
            if (handler is not null
                && LastingWrites.Find(handler, equations.Concat(events.Select(each => each.Condition)), bodies) is { } field)
            {
                findings.Add(Finding.At(handler.Locations.FirstOrDefault(), Descriptors.LastingWrite, handler.Name, field.Name));
            }
        }

        bool ChangesSharedState(IMethodSymbol? method)
        {
            IOperation? write = new SharedStateScanner(bodies).FirstWrite(method);
            if (write is not null)
            {
                findings.Add(Finding.At(write.Syntax.GetLocation(), Descriptors.SharedState, method!.Name));
            }

            return write is not null;
        }
    }
}
