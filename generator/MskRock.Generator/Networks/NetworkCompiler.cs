using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;
using MskRock.Generator.Emit;
using MskRock.Generator.Networks.Description;
using MskRock.Generator.Networks.Emit;
using MskRock.Generator.Networks.Equations;
using MskRock.Generator.Networks.Input;
using MskRock.Generator.Networks.Splitting;
using MskRock.Generator.Support;

namespace MskRock.Generator.Networks;

/// <summary>A declaration, with the additional files that its path matches.</summary>
internal sealed record Request(NetworkDeclaration Declaration, EquatableArray<AdditionalText> Matches);

internal sealed record CompiledNetwork(
    NetworkDeclaration Declaration, string Path, EquatableArray<SourceFile> Files, EquatableArray<Remark> Remarks);

/// <summary>Takes one model from its file to C#: read the network, build its equation, split the drift, and emit.</summary>
internal static class NetworkCompiler
{
    public static CompiledNetwork Compile(Request request, CancellationToken cancellation)
    {
        List<Remark> remarks = [];
        EquatableArray<SourceFile> files = [];
        try
        {
            files = DeepStack.Run(() => Compile(request.Declaration, Open(request, cancellation), remarks, cancellation));
        }
        catch (ModelException exception)
        {
            remarks = [exception.Remark];
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            remarks = [new Remark(NetworkDiagnostics.InternalError, null, [request.Declaration.Host.DisplayName, exception.ToString()])];
        }

        return new CompiledNetwork(request.Declaration, request.Matches is [var file] ? file.Path : "", files, remarks.ToEquatable());
    }

    private static SourceText Open(Request request, CancellationToken cancellation) => request.Matches switch
    {
        [] => throw new ModelException(NetworkDiagnostics.MissingFile, null, request.Declaration.Path),
        [var file] => file.GetText(cancellation) ?? throw new ModelException(
            NetworkDiagnostics.Unreadable, null, $"The compiler could not read '{file.Path}'. Check that it exists, and that it is text."),
        [var first, var second, ..] => throw new ModelException(
            NetworkDiagnostics.InvalidAttribute, null, $"The path matches both '{first.Path}' and '{second.Path}'. Add its folder."),
    };

    private static EquatableArray<SourceFile> Compile(
        NetworkDeclaration declaration, SourceText text, List<Remark> remarks, CancellationToken cancellation)
    {
        Network network = ModelReader.Read(CompilerText.Decode(text));
        remarks.AddRange(network.Remarks);
        cancellation.ThrowIfCancellationRequested();
        LangevinEquation equation = EquationBuilder.Build(network, declaration.SystemSize ?? 1, remarks);
        if (declaration.SystemSize is null && network.Substance is { Molecules: not (> 0.999 and < 1.001) } unit
            && equation.IsPopulation.Contains(true))
        {
            string size = unit.Molecules?.ToString("G6", CultureInfo.InvariantCulture).Replace("E+", "e") ?? "<molecules in one unit>";
            remarks.Add(new Remark(NetworkDiagnostics.SystemSizeNeeded, null, [declaration.Path, unit.Name, size]));
        }

        cancellation.ThrowIfCancellationRequested();
        Split split = declaration.FastReactions is { } named
            ? NamedSplit.Find(equation, named)
            : AutomaticSplit.Choose(equation, NetworkEmitter.Damping);
        cancellation.ThrowIfCancellationRequested();
        return NetworkEmitter.Emit(declaration, network, equation, split, remarks).ToEquatable();
    }
}
