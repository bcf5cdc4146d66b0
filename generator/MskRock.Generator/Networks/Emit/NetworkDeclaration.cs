using MskRock.Generator.Model;
using MskRock.Generator.Support;

namespace MskRock.Generator.Networks.Emit;

/// <summary>What a <c>[ReactionNetwork]</c> type asks for. It holds no position, so that moving the type regenerates nothing.</summary>
/// <param name="Host">The user's type.</param>
/// <param name="IsValueType">Its default value runs no field initializer.</param>
/// <param name="MemberNames">The names that a parameter's property may not take.</param>
/// <param name="Path">The attribute's path.</param>
/// <param name="Folder">The folder of the C# file.</param>
/// <param name="FastReactions">Null to choose them.</param>
/// <param name="SystemSize">Null if the attribute gives none.</param>
internal sealed record NetworkDeclaration(
    HostType Host,
    bool IsValueType,
    EquatableArray<string> MemberNames,
    string Path,
    string Folder,
    EquatableArray<string>? FastReactions,
    double? SystemSize);
