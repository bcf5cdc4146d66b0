using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using MskRock.Generator.Diagnostics;
using MskRock.Generator.Model;
using MskRock.Stages;

namespace MskRock.Generator.Reading;

/// <summary>Reads and checks the properties on <c>[SdeProblem]</c>.</summary>
internal sealed class AttributeSettings(AttributeData attribute, INamedTypeSymbol type, List<Finding> findings)
{
    public bool Has(string name) => Value(name) is not null;

    /// <summary>A size from the attribute or from a member. A constant member counts as known at compile time.</summary>
    public Size Size(string name, ISymbol? member, int? memberConstant, string? reference)
    {
        if (Value(name) is int stated)
        {
            Check(name, stated > 0, "must be positive");
            Check(name, member is null || memberConstant == stated, "is set both on the attribute and by a member; remove one of them");
            return new Size(stated);
        }

        if (member is null && !findings.Any(finding => finding.Descriptor.Id == Descriptors.WrongSignature.Id && finding.Arguments[0] == name))
        {
            findings.Add(Finding.At(LocationOf(name), Descriptors.NoDimension, type.Name, name));
        }

        return memberConstant > 0 ? new Size(memberConstant) : new Size(null, reference);
    }

    public Problem Apply(Problem problem)
    {
        double damping = Value("Damping") as double? ?? problem.Damping;
        int noiseDamping = Value("NoiseDamping") as int? ?? 0, outer = Value("Stages") as int? ?? 0, inner = Value("InnerStages") as int? ?? 0;
        bool multirate = problem is { Fast: not null, Slow: not null };
        Check("Damping", damping is >= 0 and < StageRule.DampingLimit, "must be at least 0 and below 1.5; 0.05 is usual");
        Check("NoiseDamping", noiseDamping is 0 or 1, "must be Chebyshev or Averaged");
        Check("Calculus", Value("Calculus") is null or 0 or 1, "must be Ito or Stratonovich");
        Check("Stages", !Has("Stages") || outer >= 1, "must be at least 1");
        Check("Stages", StageRule.Allows(outer, inner), "is past the limit of a million stages, or of twenty million fast evaluations a step");
        Check("Stages", !Has("Stages") || Has("InnerStages") || !multirate,
            "needs InnerStages beside it, since the problem has both Fast and Slow");
        Check("InnerStages", !Has("InnerStages") || (inner >= 2 && inner % 2 == 0), "must be even and at least 2");
        Check("InnerStages", !Has("InnerStages") || Has("Stages"), "needs Stages beside it");
        return problem with
        {
            Names = [.. Names(problem.Dimension.Constant)],
            Damping = damping,
            AveragesNoiseByDefault = noiseDamping == 1,
            IsStratonovich = Value("Calculus") is 1,
            Fingerprint = Value("Calculus") is 1 && problem.Fingerprint is { } ito
                ? ito with { Equations = Fingerprint.Hash([ito.Equations, "Stratonovich"]) }
                : problem.Fingerprint,
            Stages = outer,
            InnerStages = multirate ? inner : 0
        };
    }

    public void Check(string name, bool holds, string otherwise)
    {
        if (!holds)
        {
            findings.Add(Finding.At(LocationOf(name), Descriptors.InvalidSetting, name, otherwise));
        }
    }

    private string[] Names(int? dimension)
    {
        if (attribute.NamedArguments.FirstOrDefault(argument => argument.Key == "Names").Value
            is not { Kind: TypedConstantKind.Array, IsNull: false } list)
        {
            return [];
        }

        string[] names = [.. list.Values.Select(value => value.Value as string ?? "")];
        Check("Names", names.Length == (dimension ?? names.Length), $"has {names.Length} names for {dimension} components; give one for each");
        Check("Names", !names.Any(string.IsNullOrWhiteSpace) && names.Distinct().Count() == names.Length, "must all differ, and none be empty");
        return names;
    }

    private object? Value(string name) =>
        attribute.NamedArguments.FirstOrDefault(argument => argument.Key == name).Value is { Kind: not TypedConstantKind.Array } constant
        ? constant.Value
        : null;

    private Location? LocationOf(string name) => attribute.ApplicationSyntaxReference?.GetSyntax() is AttributeSyntax syntax
        ? (syntax.ArgumentList?.Arguments.FirstOrDefault(argument => argument.NameEquals?.Name.Identifier.ValueText == name)
            ?? (SyntaxNode)syntax).GetLocation()
        : null;
}
