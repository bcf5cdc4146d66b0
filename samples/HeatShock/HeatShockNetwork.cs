namespace MskRock.Samples.HeatShock;

/// <summary>
/// The reactions of the heat shock response of E. coli, with the numbers of Kurata et al. (2001) as StochKit2's example gives them.
/// R5, R17 and R15 are fast.
/// </summary>
internal abstract class HeatShockNetwork
{
    public const int S1 = 0, S2 = 1, S3 = 2, S4 = 3, S5 = 4, S6 = 5, S7 = 6, S8 = 7, S9 = 8, S10 = 9;
    public const int S11 = 10, S12 = 11, S13 = 12, S14 = 13, S15 = 14, S16 = 15, S17 = 16, S18 = 17, S19 = 18;
    public const int S20 = 19, S21 = 20, S22 = 21, S23 = 22, S24 = 23, S25 = 24, S26 = 25, S27 = 26, S28 = 27;
    public const double EndTime = 10, StepSize = EndTime / 4096;
    public const int Reactions = 61;

    private static readonly double[] PublishedCounts =
        [0, 0, 0, 0, 1, 4645670, 1324, 80, 16, 3413, 29, 584, 1, 22, 0, 171440, 9150, 2280, 6, 596, 0, 13, 3, 3, 7, 0, 260, 0];

    /// <summary>The published counts times 100, which is far from the fast reactions' equilibrium.</summary>
    public static double[] InitialState => Array.ConvertAll(PublishedCounts, count => 100 * count);

    /// <summary>Each saved time costs a ramp of short steps, which gives the fast species their spread.</summary>
    public static double[] SaveTimes => [.. Enumerable.Range(0, 10).Select(k => k * EndTime / 10)];

    public void Fast(ReadOnlySpan<double> x, Span<double> dx)
    {
        Span<double> a = stackalloc double[Reactions];
        FastRates(x, a);
        ApplyFast(a, dx);
    }

    /// <summary>The Langevin noise: each reaction has its own, whose variance is its rate at the state x.</summary>
    protected static void Noise(ReadOnlySpan<double> x, ReadOnlySpan<double> dW, Span<double> gdW)
    {
        Span<double> a = stackalloc double[Reactions];
        FastRates(x, a);
        SlowRates(x, a);
        for (int j = 0; j < Reactions; j++)
        {
            a[j] = (a[j] > 0 ? Math.Sqrt(a[j]) : 0) * dW[j];
        }

        ApplyFast(a, gdW);
        ApplySlow(a, gdW);
    }

    // Noise can push rare species below zero. Two negative factors would then react at a positive rate, and run away.
    private static double Pair(double constant, double first, double second) => first < 0 && second < 0 ? 0 : constant * first * second;

    private static void FastRates(ReadOnlySpan<double> x, Span<double> a)
    {
        a[4] = Pair(0.0254, x[S1], x[S6]); // R5: S1 + S6 → S7
        a[16] = Pair(2540, x[S5], x[S11]); // R17: S5 + S11 → S13
        a[14] = Pair(2.54, x[S3], x[S10]); // R15: S3 + S10 → S12
    }

    protected static void SlowRates(ReadOnlySpan<double> x, Span<double> a)
    {
        a[0] = Pair(2.54, x[S1], x[S2]); // R1: S1 + S2 → S3
        a[1] = x[S3]; // R2: S3 → S1 + S2
        a[2] = Pair(0.254, x[S1], x[S4]); // R3: S1 + S4 → S5
        a[3] = x[S5]; // R4: S5 → S1 + S4
        a[5] = 10 * x[S7]; // R6: S7 → S1 + S6
        a[6] = Pair(254, x[S4], x[S14]); // R7: S4 + S14 → S15
        a[7] = 10000 * x[S15]; // R8: S15 → S4 + S14
        a[8] = Pair(0.000254, x[S14], x[S16]); // R9: S14 + S16 → S17
        a[9] = 0.01 * x[S17]; // R10: S17 → S14 + S16
        a[10] = Pair(0.000254, x[S3], x[S6]); // R11: S3 + S6 → S8
        a[11] = x[S8]; // R12: S8 → S3 + S6
        a[12] = Pair(0.000254, x[S5], x[S6]); // R13: S5 + S6 → S9
        a[13] = x[S9]; // R14: S9 → S5 + S6
        a[15] = x[S12]; // R16: S12 → S3 + S10
        a[17] = 1000 * x[S13]; // R18: S13 → S5 + S11
        a[18] = Pair(0.0254, x[S15], x[S18]); // R19: S15 + S18 → S19
        a[19] = x[S19]; // R20: S19 → S15 + S18
        a[20] = 6.62 * x[S13]; // R21: S13 → S13 + S22
        a[21] = 0.5 * x[S22]; // R22: S22 → ∅
        a[22] = 20 * x[S22]; // R23: S22 → S14 + S22
        a[23] = 0.03 * x[S14]; // R24: S14 → ∅
        a[24] = 0.03 * x[S17]; // R25: S17 → S16
        a[25] = 0.03 * x[S15]; // R26: S15 → S4
        a[26] = 0.03 * x[S19]; // R27: S19 → S4 + S18
        a[27] = 0.03 * x[S28]; // R28: S28 → S4 + S27
        a[28] = 1.67 * x[S13]; // R29: S13 → S13 + S23
        a[29] = 0.5 * x[S23]; // R30: S23 → ∅
        a[30] = 20 * x[S23]; // R31: S23 → S18 + S23
        a[31] = 0.03 * x[S18]; // R32: S18 → ∅
        a[32] = 0.03 * x[S19]; // R33: S19 → S15
        a[33] = 0.00625 * x[S12]; // R34: S12 → S12 + S25
        a[34] = 0.5 * x[S25]; // R35: S25 → ∅
        a[35] = 7 * x[S25]; // R36: S25 → S4 + S25
        a[36] = 0.03 * x[S4]; // R37: S4 → ∅
        a[37] = 3 * x[S19]; // R38: S19 → S14 + S18
        a[38] = 0.7 * x[S21]; // R39: S21 → S20
        a[39] = 0.5 * x[S28]; // R40: S28 → S14 + S27
        a[40] = x[S13]; // R41: S13 → S13 + S24
        a[41] = 0.5 * x[S24]; // R42: S24 → ∅
        a[42] = 20 * x[S24]; // R43: S24 → S20 + S24
        a[43] = 0.03 * x[S20]; // R44: S20 → ∅
        a[44] = 0.03 * x[S21]; // R45: S21 → S4
        a[45] = Pair(2.54, x[S4], x[S20]); // R46: S4 + S20 → S21
        a[46] = 10000 * x[S21]; // R47: S21 → S4 + S20
        a[47] = 0.43333 * x[S13]; // R48: S13 → S13 + S26
        a[48] = 0.5 * x[S26]; // R49: S26 → ∅
        a[49] = 20 * x[S26]; // R50: S26 → S26 + S27
        a[50] = 0.03 * x[S27]; // R51: S27 → ∅
        a[51] = 0.03 * x[S28]; // R52: S28 → S15
        a[52] = Pair(2.54, x[S15], x[S27]); // R53: S15 + S27 → S28
        a[53] = 10000 * x[S28]; // R54: S28 → S15 + S27
        a[54] = 0.03 * x[S5]; // R55: S5 → S1
        a[55] = 0.03 * x[S13]; // R56: S13 → S1 + S11
        a[56] = 0.03 * x[S9]; // R57: S9 → S7
        a[57] = 0.03 * x[S15]; // R58: S15 → S14
        a[58] = 0.03 * x[S19]; // R59: S19 → S14 + S18
        a[59] = 0.03 * x[S28]; // R60: S28 → S14 + S27
        a[60] = 0.03 * x[S21]; // R61: S21 → S20
    }

    private static void ApplyFast(ReadOnlySpan<double> a, Span<double> dx)
    {
        dx[S1] -= a[4];
        dx[S3] -= a[14];
        dx[S5] -= a[16];
        dx[S6] -= a[4];
        dx[S7] += a[4];
        dx[S10] -= a[14];
        dx[S11] -= a[16];
        dx[S12] += a[14];
        dx[S13] += a[16];
    }

    protected static void ApplySlow(ReadOnlySpan<double> a, Span<double> dx)
    {
        dx[S1] += a[1] + a[3] + a[5] + a[54] + a[55] - a[0] - a[2];
        dx[S2] += a[1] - a[0];
        dx[S3] += a[0] + a[11] + a[15] - a[1] - a[10];
        dx[S4] += a[3] + a[7] + a[25] + a[26] + a[27] + a[35] + a[44] + a[46] - a[2] - a[6] - a[36] - a[45];
        dx[S5] += a[2] + a[13] + a[17] - a[3] - a[12] - a[54];
        dx[S6] += a[5] + a[11] + a[13] - a[10] - a[12];
        dx[S7] += a[56] - a[5];
        dx[S8] += a[10] - a[11];
        dx[S9] += a[12] - a[13] - a[56];
        dx[S10] += a[15];
        dx[S11] += a[17] + a[55];
        dx[S12] -= a[15];
        dx[S13] -= a[17] + a[55];
        dx[S14] += a[7] + a[9] + a[22] + a[37] + a[39] + a[57] + a[58] + a[59] - a[6] - a[8] - a[23];
        dx[S15] += a[6] + a[19] + a[32] + a[51] + a[53] - a[7] - a[18] - a[25] - a[52] - a[57];
        dx[S16] += a[9] + a[24] - a[8];
        dx[S17] += a[8] - a[9] - a[24];
        dx[S18] += a[19] + a[26] + a[30] + a[37] + a[58] - a[18] - a[31];
        dx[S19] += a[18] - a[19] - a[26] - a[32] - a[37] - a[58];
        dx[S20] += a[38] + a[42] + a[46] + a[60] - a[43] - a[45];
        dx[S21] += a[45] - a[38] - a[44] - a[46] - a[60];
        dx[S22] += a[20] - a[21];
        dx[S23] += a[28] - a[29];
        dx[S24] += a[40] - a[41];
        dx[S25] += a[33] - a[34];
        dx[S26] += a[47] - a[48];
        dx[S27] += a[27] + a[39] + a[49] + a[53] + a[59] - a[50] - a[52];
        dx[S28] += a[52] - a[27] - a[39] - a[51] - a[53] - a[59];
    }
}
