using System.Diagnostics;
using System.Globalization;
using System.Numerics;
using System.Runtime.Intrinsics;
using MskRock.CompilerServices;

namespace MskRock.Tests.Functions;

/// <summary>Our own functions against the library's, and their lanes against their scalar code.</summary>
public class FunctionTests
{
    private const int Draws = 40_000;

    private static readonly double[] Special =
    [
        .. new[]
        {
            0, double.Epsilon, 1e-310, 2.2250738585072014e-308, 1e-200, 1e-17, 0.5, Math.BitDecrement(1), 1, Math.BitIncrement(1),
            2, 3, 7, 8, 9, 20, 708, 709.7, 709.8, 710.4, 710.5, 745, 746, 1023, 1024, 1074, 1075, 1.6e6, 1e16, 1e155, double.MaxValue,
            double.PositiveInfinity, double.NaN,
        }.SelectMany(value => new[] { value, -value }),
    ];

    // The bounds are those that the manual states.
    private static readonly Dictionary<string, Function> Table = new()
    {
        ["Exp"] = new(1, Math.Exp, LaneMath.Exp, LaneMath.Exp, LaneMath.Exp),
        ["Exp2"] = new(1, double.Exp2, LaneMath.Exp2, LaneMath.Exp2, LaneMath.Exp2),
        ["Log"] = new(2, Math.Log, LaneMath.Log, LaneMath.Log, LaneMath.Log),
        ["Log2"] = new(2, Math.Log2, LaneMath.Log2, LaneMath.Log2, LaneMath.Log2),
        ["Log10"] = new(3, Math.Log10, LaneMath.Log10, LaneMath.Log10, LaneMath.Log10),
        ["Sin"] = new(3, Math.Sin, LaneMath.Sin, LaneMath.Sin, LaneMath.Sin),
        ["Cos"] = new(3, Math.Cos, LaneMath.Cos, LaneMath.Cos, LaneMath.Cos),
        ["Tan"] = new(5, Math.Tan, LaneMath.Tan, LaneMath.Tan, LaneMath.Tan),
        ["Sinh"] = new(4, Math.Sinh, LaneMath.Sinh, LaneMath.Sinh, LaneMath.Sinh),
        ["Cosh"] = new(3, Math.Cosh, LaneMath.Cosh, LaneMath.Cosh, LaneMath.Cosh),
        ["Tanh"] = new(5, Math.Tanh, LaneMath.Tanh, LaneMath.Tanh, LaneMath.Tanh),
    };

    public static TheoryData<string> Names => [.. Table.Keys];

    /// <summary>What a process with narrower hardware runs.</summary>
    internal static void CheckAll()
    {
        Assert.All(Table.Keys, AFunctionIsCloseToTheLibrarysAtEveryWidth);
        PowIsCloseToTheLibrarysAtEveryWidth();
        APowerThatADoubleCanHoldIsExact();
        ExactCasesAreExact();
        Console.WriteLine("checked");
    }

    [Theory]
    [MemberData(nameof(Names))]
    public static void AFunctionIsCloseToTheLibrarysAtEveryWidth(string name)
    {
        (Function function, Random random) = (Table[name], new(1));
        double[] x =
        [
            .. Special, .. Draw(() => AnyDouble(random)), .. Draw(() => Within(random, 4)), .. Draw(() => Within(random, 1100)),
            .. Draw(() => Math.ScaleB(Within(random, 1), random.Next(-60, 23))),

            // Logarithms cancel near 1, and sines near the multiples of π/2.
            .. Draw(() => 1 + Math.ScaleB(Within(random, 1), -random.Next(53))),
            .. Draw(() => (random.Next(1 << 20) >> random.Next(20)) * (Math.PI / 2)),
        ];
        random.Shuffle(x);
        double[] scalar = Array.ConvertAll(x, value => function.Scalar(value));
        for (int i = 0; i < x.Length; i++)
        {
            AssertClose(function.Library(x[i]), scalar[i], function.Ulps, x[i]);
        }

        AssertLanes(scalar, i => function.Narrow(new(x, i)), i => function.Wide(Vector512.Create(x, i)));
    }

    [Fact]
    public static void PowIsCloseToTheLibrarysAtEveryWidth()
    {
        var random = new Random(2);
        (double X, double Y)[] mixed =
        [
            .. Special.SelectMany(x => Special.Select(y => (x, y))),
            .. Draw(() => (AnyDouble(random), Within(random, 2))), .. Draw(() => (10 * random.NextDouble(), Within(random, 20))),
            .. Draw(() => (Within(random, 10), (double)random.Next(-12, 13))),
            .. Draw(() => NearTheLimits(1 + Math.ScaleB(Within(random, 1), -random.Next(50)))),
        ];
        random.Shuffle(mixed);

        // Lanes that share a whole exponent take a shorter way.
        (double X, double Y)[] pairs = [.. Enumerable.Range(0, 10).SelectMany(y => mixed[..800].Select(each => (each.X, (double)y))), .. mixed];
        double[] x = [.. pairs.Select(pair => pair.X)], y = [.. pairs.Select(pair => pair.Y)], scalar = [.. x.Zip(y, LaneMath.Pow)];
        for (int i = 0; i < x.Length; i++)
        {
            int ulps = y[i] is >= 0 and <= 8 && double.IsInteger(y[i]) ? Math.Max((int)y[i] - 1, 0) : 2;
            AssertClose(Math.Pow(x[i], y[i]), scalar[i], ulps, pairs[i]);
        }

        AssertLanes(
            scalar, i => LaneMath.Pow<Vector<double>>(new(x, i), new(y, i)), i => LaneMath.Pow(Vector512.Create(x, i), Vector512.Create(y, i)));

        (double, double) NearTheLimits(double value) => (value, Within(random, 760) / Math.Log(value));
    }

    [Fact]
    public static void APowerThatADoubleCanHoldIsExact()
    {
        for (long root = 2; root < 2000; root++)
        {
            for ((long power, int n) = (root, 1); power < 1L << 52; (power, n) = (power * root, n + 1))
            {
                Assert.Equal(power, LaneMath.Pow<double>(root, n));
                Assert.Equal(power, LaneMath.Pow(root * root, n / 2.0));
            }
        }

        Assert.All(Enumerable.Range(-1074, 2098), n => Assert.Equal(Math.ScaleB(1, n), LaneMath.Pow(2.0, n)));
    }

    [Fact]
    public static void ExactCasesAreExact()
    {
        Assert.All([LaneMath.Exp(0.0), LaneMath.Cos(0.0), LaneMath.Cosh(0.0), LaneMath.Sin(Math.PI / 2)], one => Assert.Equal(1, one));
        Assert.All([LaneMath.Cos(Math.PI), LaneMath.Tanh(-19.5), LaneMath.Tanh(double.NegativeInfinity)], value => Assert.Equal(-1, value));
        Assert.All(Special, any => Assert.Equal((1, 1), (LaneMath.Pow(any, 0), LaneMath.Pow(1, any))));
        Assert.All(Enumerable.Range(-1074, 2098), n =>
            Assert.Equal((Math.ScaleB(1, n), n), (LaneMath.Exp2<double>(n), LaneMath.Log2(Math.ScaleB(1, n)))));
        Assert.All(Enumerable.Range(-300, 601), n => Assert.Equal(n, LaneMath.Log10(double.Parse($"1e{n}", CultureInfo.InvariantCulture))));
    }

    // Without AVX2 there are no fused multiply-adds either.
    [SkippableTheory]
    [InlineData("DOTNET_EnableAVX512")]
    [InlineData("DOTNET_EnableAVX2")]
    public static void NarrowerHardwareKeepsTheBounds(string setting)
    {
        Skip.IfNot(System.Runtime.Intrinsics.X86.Avx2.IsSupported, "The switch is for x86.");
        string host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        using Process process = Process.Start(new ProcessStartInfo(host, [typeof(FunctionTests).Assembly.Location, "functions"])
        {
            RedirectStandardOutput = true,
            Environment = { [setting] = "0" },
        });
        Assert.Equal("checked", process.StandardOutput.ReadToEnd().Trim());
    }

    private static IEnumerable<T> Draw<T>(Func<T> next) => Enumerable.Range(0, Draws).Select(_ => next());

    private static double Within(Random random, double size) => size * ((2 * random.NextDouble()) - 1);

    private static double AnyDouble(Random random) => BitConverter.Int64BitsToDouble(random.NextInt64(long.MinValue, long.MaxValue));

    // A zero, an infinity and the sign must be the library's own.
    private static void AssertClose<T>(double expected, double actual, int ulps, T arguments)
    {
        Int128 distance = Int128.Abs((Int128)BitConverter.DoubleToInt64Bits(expected) - BitConverter.DoubleToInt64Bits(actual));
        if (!(double.IsNaN(expected) ? double.IsNaN(actual) : distance <= (expected == 0 || double.IsInfinity(expected) ? 0 : ulps)))
        {
            Assert.Fail($"At {arguments} the value is {actual}, not {expected}.");
        }
    }

    private static void AssertLanes(double[] scalar, Func<int, Vector<double>> narrow, Func<int, Vector512<double>> wide)
    {
        double[] onNarrow = [.. scalar], onWide = [.. scalar];
        for (int i = 0; i + Vector512<double>.Count <= scalar.Length; i += Vector<double>.Count)
        {
            narrow(i).CopyTo(onNarrow, i);
            wide(i).CopyTo(onWide, i);
        }

        for (int i = 0; i < scalar.Length; i++)
        {
            AssertClose(scalar[i], onNarrow[i], 0, i);
            AssertClose(scalar[i], onWide[i], 0, i);
        }
    }

    private sealed record Function(
        int Ulps, Func<double, double> Library, Func<double, double> Scalar,
        Func<Vector<double>, Vector<double>> Narrow, Func<Vector512<double>, Vector512<double>> Wide);
}
