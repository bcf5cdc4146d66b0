using System.Runtime.CompilerServices;
using static MskRock.Benchmarks.Baselines.Arithmetic;
using static MskRock.Samples.HeatShock.HeatShockNetwork;
using Real = double;

namespace MskRock.Benchmarks.Baselines.ByHand.Scalar;

/// <summary>The heat shock network reaction by reaction, as the noise needs it.</summary>
internal static class HeatShockReactions
{
    public const int Species = 28, Count = 61;

    [MethodImpl(Hot)]
    public static void Rates(ReadOnlySpan<double> state, Span<double> rates)
    {
        Span<Real> x = View<Real>(state, Species), a = View<Real>(rates, Count);
        a[0] = 2.54 * Pair(x[S1], x[S2]);
        a[1] = x[S3];
        a[2] = 0.254 * Pair(x[S1], x[S4]);
        a[3] = x[S5];
        a[4] = 0.0254 * Pair(x[S1], x[S6]);
        a[5] = 10 * x[S7];
        a[6] = 254 * Pair(x[S4], x[S14]);
        a[7] = 10000 * x[S15];
        a[8] = 0.000254 * Pair(x[S14], x[S16]);
        a[9] = 0.01 * x[S17];
        a[10] = 0.000254 * Pair(x[S3], x[S6]);
        a[11] = x[S8];
        a[12] = 0.000254 * Pair(x[S5], x[S6]);
        a[13] = x[S9];
        a[14] = 2.54 * Pair(x[S3], x[S10]);
        a[15] = x[S12];
        a[16] = 2540 * Pair(x[S5], x[S11]);
        a[17] = 1000 * x[S13];
        a[18] = 0.0254 * Pair(x[S15], x[S18]);
        a[19] = x[S19];
        a[20] = 6.62 * x[S13];
        a[21] = 0.5 * x[S22];
        a[22] = 20 * x[S22];
        a[23] = 0.03 * x[S14];
        a[24] = 0.03 * x[S17];
        a[25] = 0.03 * x[S15];
        a[26] = 0.03 * x[S19];
        a[27] = 0.03 * x[S28];
        a[28] = 1.67 * x[S13];
        a[29] = 0.5 * x[S23];
        a[30] = 20 * x[S23];
        a[31] = 0.03 * x[S18];
        a[32] = 0.03 * x[S19];
        a[33] = 0.00625 * x[S12];
        a[34] = 0.5 * x[S25];
        a[35] = 7 * x[S25];
        a[36] = 0.03 * x[S4];
        a[37] = 3 * x[S19];
        a[38] = 0.7 * x[S21];
        a[39] = 0.5 * x[S28];
        a[40] = x[S13];
        a[41] = 0.5 * x[S24];
        a[42] = 20 * x[S24];
        a[43] = 0.03 * x[S20];
        a[44] = 0.03 * x[S21];
        a[45] = 2.54 * Pair(x[S4], x[S20]);
        a[46] = 10000 * x[S21];
        a[47] = 0.43333 * x[S13];
        a[48] = 0.5 * x[S26];
        a[49] = 20 * x[S26];
        a[50] = 0.03 * x[S27];
        a[51] = 0.03 * x[S28];
        a[52] = 2.54 * Pair(x[S15], x[S27]);
        a[53] = 10000 * x[S28];
        a[54] = 0.03 * x[S5];
        a[55] = 0.03 * x[S13];
        a[56] = 0.03 * x[S9];
        a[57] = 0.03 * x[S15];
        a[58] = 0.03 * x[S19];
        a[59] = 0.03 * x[S28];
        a[60] = 0.03 * x[S21];
    }

    /// <summary>Adds what the reactions change when each fires so many times.</summary>
    [MethodImpl(Hot)]
    public static void Apply(ReadOnlySpan<double> firings, Span<double> state)
    {
        Span<Real> a = View<Real>(firings, Count), x = View<Real>(state, Species);
        x[S1] += a[1] + a[3] + a[5] + a[54] + a[55] - a[0] - a[2] - a[4];
        x[S2] += a[1] - a[0];
        x[S3] += a[0] + a[11] + a[15] - a[1] - a[10] - a[14];
        x[S4] += a[3] + a[7] + a[25] + a[26] + a[27] + a[35] + a[44] + a[46] - a[2] - a[6] - a[36] - a[45];
        x[S5] += a[2] + a[13] + a[17] - a[3] - a[12] - a[16] - a[54];
        x[S6] += a[5] + a[11] + a[13] - a[4] - a[10] - a[12];
        x[S7] += a[4] + a[56] - a[5];
        x[S8] += a[10] - a[11];
        x[S9] += a[12] - a[13] - a[56];
        x[S10] += a[15] - a[14];
        x[S11] += a[17] + a[55] - a[16];
        x[S12] += a[14] - a[15];
        x[S13] += a[16] - a[17] - a[55];
        x[S14] += a[7] + a[9] + a[22] + a[37] + a[39] + a[57] + a[58] + a[59] - a[6] - a[8] - a[23];
        x[S15] += a[6] + a[19] + a[32] + a[51] + a[53] - a[7] - a[18] - a[25] - a[52] - a[57];
        x[S16] += a[9] + a[24] - a[8];
        x[S17] += a[8] - a[9] - a[24];
        x[S18] += a[19] + a[26] + a[30] + a[37] + a[58] - a[18] - a[31];
        x[S19] += a[18] - a[19] - a[26] - a[32] - a[37] - a[58];
        x[S20] += a[38] + a[42] + a[46] + a[60] - a[43] - a[45];
        x[S21] += a[45] - a[38] - a[44] - a[46] - a[60];
        x[S22] += a[20] - a[21];
        x[S23] += a[28] - a[29];
        x[S24] += a[40] - a[41];
        x[S25] += a[33] - a[34];
        x[S26] += a[47] - a[48];
        x[S27] += a[27] + a[39] + a[49] + a[53] + a[59] - a[50] - a[52];
        x[S28] += a[52] - a[27] - a[39] - a[51] - a[53] - a[59];
    }
}
