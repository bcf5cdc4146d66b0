using MskRock.Generator.Ir;

namespace MskRock.Generator.Analysis;

/// <summary>Finds the values that may differ between the paths of a batch. All others stay scalar in lane code.</summary>
internal sealed class Uniformity
{
    private readonly HashSet<string> varying;
    private readonly Dictionary<string, int> declaredDepths = [];
    private readonly Dictionary<string, int> uses;
    private readonly bool countsTime;

    /// <param name="body">The statements to analyze.</param>
    /// <param name="forced">Locals to hold as vectors in any case.</param>
    /// <param name="countsTime">False to find what depends on the state alone.</param>
    public Uniformity(IReadOnlyList<Statement> body, IEnumerable<string>? forced = null, bool countsTime = true)
    {
        this.countsTime = countsTime;
        varying = [.. forced ?? []];
        uses = CountUses(body);
        for (int known = -1; known != varying.Count;)
        {
            known = varying.Count;
            Visit(body, 0);
        }

        Obstacle = (object?)body.Flatten().OfType<Assign>().FirstOrDefault(assign => !FitsLanes(assign.Local) && !Varies(assign.Value))
            ?? (object?)body.Nodes().LastOrDefault(node => !FitsLanes(node) && node is not Local)
            ?? body.Nodes().FirstOrDefault(node => !FitsLanes(node))
            ?? PartialThrow;
    }

    /// <summary>An expression or assignment that lanes cannot hold, such as an integer that depends on the state; or null.</summary>
    public object? Obstacle { get; }

    /// <summary>An exception that some paths may throw while others do not; or null.</summary>
    public Expression? PartialThrow { get; private set; }

    public bool Varies(Expression expression) => expression switch
    {
        Time => countsTime,
        Element or Coefficient or Call { Function: KernelFunctions.Broadcast or KernelFunctions.Fma } => true,
        Local local => varying.Contains(local.Name),
        _ => expression.Operands.Any(Varies),
    };

    private static Dictionary<string, int> CountUses(IEnumerable<Statement> statements) =>
        statements.UsedLocals().GroupBy(local => local.Name).ToDictionary(group => group.Key, group => group.Count());

    public bool FitsLanes(Expression node) =>
        ((node.Type == IrType.Real || node.Type == IrType.Single || node.Type == IrType.Boolean) && node is not Uniform) || !Varies(node);

    // The depth counts the enclosing branches that only some lanes take.
    private void Visit(IReadOnlyList<Statement> statements, int depth)
    {
        foreach (Statement statement in statements)
        {
            switch (statement)
            {
                case Declare declare:
                    declaredDepths[declare.Local.Name] = depth;
                    Mark(declare.Local, Varies(declare.Value));
                    break;
                case Assign assign:
                    Mark(assign.Local, Varies(assign.Value) || declaredDepths[assign.Local.Name] < depth);
                    break;
                case Throw failure when depth > 0:
                    PartialThrow ??= failure.Exception;
                    break;
                case If branch:
                    int inner = Varies(branch.Condition) ? depth + 1 : depth;
                    Visit(branch.Then, inner);
                    Visit(branch.Else, inner);
                    break;
                case While loop when Varies(loop.Condition):
                    // Lanes only ever leave a loop, so a counter that nothing else uses is the same on all that remain.
                    Dictionary<string, int> inside = CountUses([loop]);
                    foreach (string name in statements.OfType<Declare>().Select(each => each.Local.Name))
                    {
                        if (inside.TryGetValue(name, out int count) && count == uses[name])
                        {
                            declaredDepths[name] = depth + 1;
                        }
                    }

                    Visit(loop.Body, depth + 1);
                    break;
                case While loop:
                    Visit(loop.Body, depth);
                    break;
                case Nest nest:
                    Visit(nest.Body, depth);
                    break;
            }
        }
    }

    private void Mark(Local local, bool varies)
    {
        if (varies)
        {
            varying.Add(local.Name);
        }
    }
}
