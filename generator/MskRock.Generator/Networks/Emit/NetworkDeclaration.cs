using MskRock.Generator.Model;
using MskRock.Generator.Support;

namespace MskRock.Generator.Networks.Emit;

/// <summary>What a <c>[ReactionNetwork]</c> type asks for. It holds no position, so that moving the type regenerates nothing.</summary>
/// <param name="Host">The user's type.</param>
/// <param name="IsValueType">Its default value runs no field initializer.</param>
/// <param name="MemberNames">The names that a parameter's property may not take.</param>
/// <param name="Attribute">The attribute's arguments.</param>
internal sealed record NetworkDeclaration(HostType Host, bool IsValueType, EquatableArray<string> MemberNames, NetworkAttribute Attribute);

/// <param name="Path">The attribute's path.</param>
/// <param name="Folder">The folder of the C# file.</param>
/// <param name="FastReactions">Null to choose them.</param>
/// <param name="SystemSize">Null if the attribute gives none.</param>
/// <param name="Jumps">Whether its reactions jump.</param>
/// <param name="IsHybrid">Whether they do so only while molecules are rare.</param>
internal sealed record NetworkAttribute(
    string Path, string Folder, EquatableArray<string>? FastReactions, double? SystemSize, bool Jumps, bool IsHybrid);

/// <summary>The type that receives a model's code.</summary>
/// <param name="Type">Its name and place.</param>
/// <param name="IsValueType">Its default value runs no field initializer.</param>
/// <param name="MemberNames">The names that a parameter's property may not take.</param>
/// <param name="Path">What comments call the model.</param>
internal sealed record NetworkHost(HostType Type, bool IsValueType, EquatableArray<string> MemberNames, string Path)
{
    public bool HasNamedSplit { get; init; }

    /// <summary>Whether a result warns of a value that was set and has no effect. The tool says so before it runs.</summary>
    public bool WarnsOfIdleValues { get; init; } = true;
}
