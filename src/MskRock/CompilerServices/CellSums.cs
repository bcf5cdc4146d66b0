using System.Diagnostics.CodeAnalysis;
using System.Reflection.Emit;
using System.Runtime.Intrinsics;

namespace MskRock.CompilerServices;

/// <summary>Sets a cell to the sum of a <paramref name="Source"/> and some products of cells, times the cell <paramref name="Scale"/>.</summary>
internal sealed record CellSum(int Target, int Source, List<(int Left, int Right)> Products, int Scale = CellSum.Plain)
{
    /// <summary>In place of a scale: the sum as it is, or −1 over it.</summary>
    public const int Plain = -1, Inverse = -2;
}

/// <summary>
/// Sums that are taken again and again. They start as a list. Once that has cost about as much as the JIT would, they become
/// straight-line code, which gives the same bits in half the time. So neither a build nor a short run pays for it.
/// </summary>
internal sealed class CellSums
{
    public const int RunsAsAList = 20_000;

    // The JIT slows down on longer methods, and more code than this would not stay in the processor's cache.
    private const int ProductsOfAPiece = 400, MostProductsAsCode = 4096;
    private readonly CellSum[] sums;
    private readonly (int Target, int Source, int Scale, int Products)[] rows;
    private readonly (int Left, int Right)[] products;
    private readonly int minusOne;
    private readonly (int Runs, Piece[]? Code)[] byWidth = new (int, Piece[]?)[3];

    /// <summary>The sums are in an order that works, and the cell <paramref name="minusOne"/> holds −1.</summary>
    public CellSums(List<CellSum> list, int cells, int minusOne)
    {
        // Each sum comes as soon as its operands are ready, and adds the latest of them last. So the processor seldom has to wait.
        int[] ready = new int[cells];
        int Ready((int Left, int Right) product) => Math.Max(ready[product.Left], ready[product.Right]);
        foreach (CellSum sum in list)
        {
            sum.Products.Sort((a, b) => Ready(a) != Ready(b) ? Ready(a) - Ready(b) : a.Left - b.Left);
            ready[sum.Target] = 1 + Math.Max(Ready((sum.Source, Math.Max(0, sum.Scale))), sum.Products is [.., var last] ? Ready(last) : 0);
        }

        (sums, this.minusOne) = ([.. list.OrderBy(sum => ready[sum.Target])], minusOne);
        rows = Array.ConvertAll(sums, sum => (sum.Target, sum.Source, sum.Scale, sum.Products.Count));
        products = [.. sums.SelectMany(sum => sum.Products)];
        Multiplications = products.Length + list.Count(sum => sum.Scale != CellSum.Plain);
    }

    private delegate void Piece(ref byte cells);

    public int Multiplications { get; }

    /// <summary>Every sum names only cells that exist, so the cells are not checked one by one.</summary>
    [MethodImpl(Jit.Hot)]
    public void Run<T>(ref T cells)
        where T : unmanaged, ILanes<T>
    {
        // Only problems of a few components have other widths.
        int width = typeof(T) == typeof(OneLane) ? 0 : typeof(T) == typeof(VectorLanes) ? 1 : typeof(T) == typeof(WideLanes) ? 2 : -1;
        if (RuntimeFeature.IsDynamicCodeCompiled && width >= 0 && products.Length <= MostProductsAsCode
            && (byWidth[width].Code is not null || ++byWidth[width].Runs > RunsAsAList))
        {
            foreach (Piece piece in byWidth[width].Code ??= Compile(width == 0 ? typeof(double) : width == 1 ? typeof(Vector<double>) : typeof(Vector512<double>), T.Count))
            {
                piece(ref Unsafe.As<T, byte>(ref cells));
            }

            return;
        }

        ref (int Left, int Right) product = ref MemoryMarshal.GetArrayDataReference(products);
        foreach (ref readonly (int Target, int Source, int Scale, int Products) row in rows.AsSpan())
        {
            T sum = Unsafe.Add(ref cells, (uint)row.Source);
            for (int left = row.Products; left > 0; left--, product = ref Unsafe.Add(ref product, 1))
            {
                sum += Unsafe.Add(ref cells, (uint)product.Left) * Unsafe.Add(ref cells, (uint)product.Right);
            }

            Unsafe.Add(ref cells, (uint)row.Target) = row.Scale >= 0 ? sum * Unsafe.Add(ref cells, (uint)row.Scale) : row.Scale == CellSum.Plain ? sum : T.Of(-1) / sum;
        }
    }

    [RequiresDynamicCode("The list serves where there is no JIT.")]
    private Piece[] Compile([DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicMethods)] Type type, int lanes)
    {
        List<Piece> pieces = [];
        for (int next = 0; next < sums.Length;)
        {
            var method = new DynamicMethod(nameof(CellSums), null, [typeof(object), typeof(byte).MakeByRefType()]);
            (ILGenerator il, Dictionary<int, LocalBuilder> known) = (method.GetILGenerator(), []);
            void Place(int cell)
            {
                il.Emit(OpCodes.Ldarg_1);
                il.Emit(OpCodes.Ldc_I4, cell * lanes * sizeof(double));
                il.Emit(OpCodes.Add);
            }

            void Load(int cell)
            {
                if (known.TryGetValue(cell, out LocalBuilder? local))
                {
                    il.Emit(OpCodes.Ldloc, local);
                    return;
                }

                Place(cell);
                il.Emit(OpCodes.Ldobj, type);
            }

            Action Operator(OpCode code, string name) =>
                lanes > 1 && type.GetMethod(name, [type, type]) is { } ofVectors ? () => il.Emit(OpCodes.Call, ofVectors) : () => il.Emit(code);
            (Action add, Action multiply, Action divide) = (Operator(OpCodes.Add, "op_Addition"), Operator(OpCodes.Mul, "op_Multiply"), Operator(OpCodes.Div, "op_Division"));
            for (int room = ProductsOfAPiece; room > 0 && next < sums.Length; room -= 1 + sums[next++].Products.Count)
            {
                CellSum sum = sums[next];
                Place(sum.Target);
                if (sum.Scale != CellSum.Plain)
                {
                    Load(sum.Scale == CellSum.Inverse ? minusOne : sum.Scale);
                }

                Load(sum.Source);
                foreach ((int left, int right) in sum.Products)
                {
                    Load(left);
                    Load(right);
                    multiply();
                    add();
                }

                (sum.Scale >= 0 ? multiply : sum.Scale == CellSum.Inverse ? divide : null)?.Invoke();
                il.Emit(OpCodes.Dup);
                il.Emit(OpCodes.Stloc, known[sum.Target] = il.DeclareLocal(type));
                il.Emit(OpCodes.Stobj, type);
            }

            il.Emit(OpCodes.Ret);
            pieces.Add(method.CreateDelegate<Piece>(null));
        }

        return [.. pieces];
    }
}
