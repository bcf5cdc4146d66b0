using MskRock.Generator.Emit;
using MskRock.Generator.Ir;
using MskRock.Generator.Networks.Equations;
using MskRock.Generator.Networks.Splitting;

namespace MskRock.Generator.Networks.Emit;

/// <summary>
/// Emits the public members of a network's type. They forward to the immutable object that <see cref="ValuesEmitter"/> writes.
/// </summary>
internal sealed class MembersEmitter(LangevinEquation equation, ConstantFields constants, bool isValueType)
{
    public const string Names = "global::System.Collections.ObjectModel.ReadOnlyCollection<string>";
    private const string Field = "mskRockValues";

    /// <summary>The member that holds that object.</summary>
    public string Values => isValueType ? "MskRockCurrent" : Field;

    /// <summary>Writes ids as one string to split, which stays a small method however many there are.</summary>
    public static void WriteList(CodeWriter code, string declaration, IEnumerable<string> names)
    {
        const int width = 110;
        List<string> lines = [""];
        foreach (string name in names)
        {
            lines.AddRange(lines[lines.Count - 1].Length + name.Length > width ? [""] : []);
            lines[lines.Count - 1] += name + " ";
        }

        code.Line($"{declaration} = MskRockValues.Split(");
        code.Lines(string.Join(",\n", lines.Select(line => $"    \"{line.TrimEnd()}\"")) + ");");
        code.Gap();
    }

    public void Emit(CodeWriter code, Split split, Dictionary<string, string> properties)
    {
        code.Lines(isValueType
            ? $"private readonly MskRockValues? {Field};\n\nprivate readonly MskRockValues {Values} => {Field} ?? MskRockValues.Default;\n"
            : $"private readonly MskRockValues {Field} = MskRockValues.Default;\n");
        string others = "anything else that has a rate rule" + (equation.HeldComponents > 0 ? " or that events set" : "");
        code.Line($"/// <summary>The components of the state: the amounts of species, and then {others}.</summary>");
        WriteList(code, $"public static {Names} Species {{ get; }}", equation.InitialState.Select(component => component.Name));
        code.Line($"/// <summary>The reactions that take inner stages; none at a single rate. {split.Reason}</summary>");
        WriteList(code, $"public static {Names} FastReactions {{ get; }}", split.Fast.Select(reaction => reaction.Id));
        code.Lines($$"""
            /// <summary>The state at time 0, under this object's parameters.</summary>
            public ReadOnlySpan<double> InitialState => {{Values}}.InitialState;

            /// <summary>The molecules in one unit of substance. The noise scales as 1/√SystemSize, and infinity turns it off.</summary>
            public double SystemSize
            {
                get => {{Values}}.{{constants.NameOf(equation.Scaling.SystemSize)}};
                init => {{Field}} = value > 0
                    ? {{Values}}.With(0, value)
                    : throw new global::System.ArgumentOutOfRangeException("SystemSize", value, "Set a positive number, or infinity.");
            }

            """);
        foreach (Named parameter in equation.Parameters)
        {
            int slot = ((ModelParameter)parameter.Value).Slot;
            string accessors = $"get => {Values}.{constants.NameOf(parameter.Value)}; init => {Field} = {Values}.With({slot}, value);";
            string role = parameter.Name.Split('.') is [var reaction, var own] ? $"{own} of the reaction {reaction}" : parameter.Name;
            code.Line($"/// <summary>The parameter {role}.</summary>");
            code.Line($"public double {Escape(properties[parameter.Name])} {{ {accessors} }}");
            code.Gap();
        }

        code.Lines($$"""
            /// <summary>The value of anything in the model that has an id.</summary>
            /// <param name="name">A species, parameter, compartment or reaction. "S" is an amount, and "[S]" a concentration.</param>
            /// <param name="t">The time.</param>
            /// <param name="x">The state at that time.</param>
            public double Evaluate(string name, double t, ReadOnlySpan<double> x) => {{Values}}.Evaluate(name, t, x);

            """);
    }

    // An @ also keeps a name such as Vector from being taken for the library's.
    private static string Escape(string name) => LibraryNames.Namespaces.ContainsKey(name) ? "@" + name : Identifiers.Escape(name);
}
