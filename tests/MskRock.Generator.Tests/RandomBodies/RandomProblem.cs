namespace MskRock.Generator.Tests.RandomBodies;

/// <summary>Writes a random problem. The seed also picks its size and style, so that each form of generated step comes up.</summary>
internal sealed class RandomProblem
{
    private readonly Random random;
    private readonly RandomExpressions write;
    private readonly int seed, dimension;
    private readonly bool hasRunTimeDimension;
    private readonly List<string> variables = [];
    private int names;

    public RandomProblem(int seed)
    {
        (this.seed, random) = (seed, new Random(seed));
        dimension = (seed % 6) switch { 0 or 1 => 3, 2 => 9, 3 => 40, _ => 5 };
        hasRunTimeDimension = seed % 6 == 4;
        write = new RandomExpressions(random, dimension) { UsesOwnFunctions = seed / 6 % 2 == 1 };
    }

    public string Source()
    {
        bool general = random.Next(3) == 0;
        string?[] settings =
        [
            hasRunTimeDimension ? null : $"Dimension = {dimension}",
            general ? "NoiseDimension = 2" : null,
            seed % 5 == 0 ? $"Stages = {random.Next(1, 4)}, InnerStages = {2 * random.Next(1, 3)}" : null,
            random.Next(3) == 0 ? "Damping = 0.2" : null,
        ];
        int size = seed % 6 == 0 ? 2 : 4;
        return $$"""
            #pragma warning disable CS0162, CS0219, CS0414, CS1717, CS1718
            [SdeProblem({{string.Join(", ", settings.OfType<string>())}})] partial class Random{{seed}}
            {
            {{(hasRunTimeDimension ? $"int Dimension {{ get; }} = {dimension};" : "")}}
            {{RandomExpressions.Members}}
            {{Method("Fast", size)}}
            {{Method("Slow", seed % 12 == 4 ? 40 : size)}}
            {{Method("Diffusion", 2, general)}}
            }
            """;
    }

    private string Method(string name, int statements, bool general = false)
    {
        bool timed = random.Next(2) == 0;
        write.Reals.Clear();
        write.Reals.AddRange(timed ? ["t"] : []);
        write.Reals.AddRange(general ? ["dW[0]", "dW[1]"] : []);
        write.IsDynamic = seed % 6 >= 4 || (seed % 6 == 3 && name != "Fast");

        // An early return nests all that follows it, which would keep a long body from being split.
        string body = Block(statements, 2, statements > 10 ? [] : ["return"]);
        string increments = general ? "ReadOnlySpan<double> dW, " : "";
        return $"void {name}({(timed ? "double t, " : "")}ReadOnlySpan<double> x, {increments}Span<double> dx)\n{body}";
    }

    private string Block(int statements, int depth, string[] jumps)
    {
        (int reals, int known) = (write.Reals.Count, variables.Count);
        string text = string.Concat(Enumerable.Range(0, statements).Select(_ => Statement(depth, jumps) + "\n"));
        text += $"dx[{write.Index()}] += {(variables.Count > 0 ? variables[^1] : write.Real(1))};";
        write.Reals.RemoveRange(reals, write.Reals.Count - reals);
        variables.RemoveRange(known, variables.Count - known);
        return $"{{\n{text}\n}}";
    }

    private string Statement(int depth, string[] jumps) => random.Next(depth > 0 ? 14 : 9) switch
    {
        0 => Declare(write.Real(2), (name, value) => $"double {name} = {value};"),
        1 or 2 => $"{Target()} {write.Pick("=", "+=", "-=")} {write.Real(2)};",
        3 => $"{Target()} {write.Pick($"*= Hill({write.Real(1)})", "/= Three", $"+= 0.5 * dx[{write.Index()}]")};",
        4 => Declare(write.Real(1), (name, value) => $"Split({value}, out double {name}, out dx[{write.Index()}]);"),
        5 => write.Pick($"Move(dx, {write.Index()}, {write.Index()}, {write.Real(1)});",
            $"({Target()}, {Target()}) = Order({write.Real(1)}, {Target()});"),
        6 => Declare(
            write.Real(1), (name, value) => $"Span<double> {name} = stackalloc double[3]; {name}[{write.Index()} % 3] = {value};", "[1]"),
        7 => Declare(write.Condition(0), (name, test) => $"int {name}s = {test} ? -1 : 2; double {name} = {name}s * Half;"),
        8 when jumps.Length > 0 => $"if ({write.Condition(1)}) {write.Pick(jumps)};",
        8 => $"dx[1..][0] -= x[^2..][{random.Next(2)}];",
        9 => $"if ({write.Condition(2)}) {Block(2, depth - 1, jumps)}",
        10 => $"if ({write.Condition(1)}) {Block(1, depth - 1, jumps)} else {Block(2, depth - 1, jumps)}",
        11 => $"switch ({write.Index()} + zero) {{ case 0: {Block(1, depth - 1, [.. jumps, "break"])} break; default: {Block(1, 0, jumps)} break; }}",
        _ => Loop(depth, [.. jumps, "break", "continue"]),
    };

    private string Loop(int depth, string[] jumps)
    {
        string counter = $"i{names++}";
        string bound = write.IsDynamic ? write.Pick("two", "x.Length", "3") : write.Pick("2", "Three");
        write.Counters.Add(counter);
        string body = Block(2, depth - 1, jumps);
        write.Counters.Remove(counter);
        return write.Pick($"for (int {counter} = 0; {counter} < {bound}; {counter}++) ",
            $"for (int {counter} = {bound} - 1; {counter} >= 0; {counter} -= 2) ") + body;
    }

    private string Declare(string value, Func<string, string, string> declaration, string suffix = "")
    {
        string name = $"v{names++}";
        write.Reals.Add(name + suffix);
        variables.Add(name + suffix);
        return declaration(name, value);
    }

    private string Target() => variables.Count > 0 && random.Next(2) == 0 ? write.Pick([.. variables]) : $"dx[{write.Index()}]";
}
