using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;
using MskRock.Generator.Emit;
using MskRock.Generator.Networks.Description;
using MskRock.Generator.Networks.Emit;
using MskRock.Generator.Networks.Equations;
using MskRock.Generator.Networks.Input;
using MskRock.Generator.Support;

namespace MskRock.Generator.Networks;

/// <summary>What an attribute asks for, with the additional files that its path matches. It holds nothing of the type's members.</summary>
internal sealed record Request(NetworkAttribute Attribute, EquatableArray<AdditionalText> Matches);

/// <summary>The model is null if a remark is an error.</summary>
internal sealed record Study(Request Request, StudiedNetwork? Model, EquatableArray<Remark> Remarks);

internal sealed record Order(NetworkHost Host, Study Study);

internal sealed record CompiledNetwork(Order Order, EquatableArray<SourceFile> Files, EquatableArray<Remark> Remarks);

/// <summary>The steps of the <see cref="NetworkCompiler"/> as a build takes them: results can be cached, and errors become remarks.</summary>
internal static class BuildSteps
{
    public static Study Study(Request request, CancellationToken cancellation)
    {
        NetworkAttribute attribute = request.Attribute;
        Study Work()
        {
            Network network = ModelReader.Read(CompilerText.Decode(Open(request, cancellation)));
            var options = new EquationOptions(attribute.SystemSize ?? 1) { Jumps = attribute.Jumps, IsHybrid = attribute.IsHybrid };
            StudiedNetwork model = NetworkCompiler.Study(network, options, attribute.FastReactions);
            return new Study(request, model, [.. model.Remarks, .. SystemSizeNeeded(attribute, model)]);
        }

        return Guarded(Work, attribute.Path, error => new Study(request, null, [error]), cancellation);
    }

    /// <summary>Keeps only the members that a property would collide with, so that writing any other emits nothing again.</summary>
    public static Order Order(NetworkDeclaration declaration, Study study)
    {
        EquatableArray<string> taken = study.Model is null ? [] : MemberNames.InTheWay(study.Model.Equation, declaration.MemberNames);
        return new Order(
            new NetworkHost(declaration.Host, declaration.IsValueType, taken, declaration.Attribute.Path)
            {
                HasNamedSplit = declaration.Attribute.FastReactions is not null,
            },
            study);
    }

    public static CompiledNetwork Compile(Order order, CancellationToken cancellation)
    {
        if (order.Study.Model is not { } model)
        {
            return new CompiledNetwork(order, [], order.Study.Remarks);
        }

        CompiledNetwork Work()
        {
            IEnumerable<Remark> renamed = MemberNames.Assign(model.Equation, order.Host.MemberNames)
                .Where(property => property.Value != MemberNames.Wanted(property.Key))
                .Select(property => new Remark(
                    NetworkDiagnostics.RenamedParameter, null, [property.Key, property.Value, MemberNames.Wanted(property.Key)]));
            return new CompiledNetwork(order, [.. NetworkCompiler.Emit(model, order.Host)], [.. order.Study.Remarks, .. renamed]);
        }

        return Guarded(Work, order.Host.Type.DisplayName, error => new CompiledNetwork(order, [], [error]), cancellation);
    }

    private static T Guarded<T>(Func<T> work, string subject, Func<Remark, T> failure, CancellationToken cancellation)
    {
        try
        {
            return DeepStack.Run(work, cancellation);
        }
        catch (ModelException exception)
        {
            return failure(exception.Remark);
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            return failure(new Remark(NetworkDiagnostics.InternalError, null, [subject, exception.ToString()]));
        }
    }

    private static SourceText Open(Request request, CancellationToken cancellation) => request.Matches switch
    {
        [] => throw new ModelException(NetworkDiagnostics.MissingFile, null, request.Attribute.Path),
        [var file] => file.GetText(cancellation) ?? throw new ModelException(
            NetworkDiagnostics.Unreadable, null, $"The compiler could not read '{file.Path}'. Check that it exists, and that it is text."),
        [var first, var second, ..] => throw new ModelException(
            NetworkDiagnostics.InvalidAttribute, null, $"The path matches both '{first.Path}' and '{second.Path}'. Add its folder."),
    };

    private static IEnumerable<Remark> SystemSizeNeeded(NetworkAttribute attribute, StudiedNetwork model)
    {
        if (attribute.SystemSize is null && model.Network.Substance is { Molecules: not (> 0.999 and < 1.001) } unit
            && model.Equation.IsPopulation.Contains(true))
        {
            string size = unit.Molecules?.ToString("G6", CultureInfo.InvariantCulture).Replace("E+", "e") ?? "<molecules in one unit>";
            yield return new Remark(NetworkDiagnostics.SystemSizeNeeded, null, [attribute.Path, unit.Name, size]);
        }
    }
}
