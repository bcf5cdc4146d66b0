using System.Runtime.CompilerServices;
using static MskRock.Benchmarks.Baselines.Arithmetic;
using static MskRock.Samples.HeatShock.HeatShockNetwork;
using Real = double;

namespace MskRock.Benchmarks.Baselines.ByHand.Scalar;

/// <summary>The slow drift of heat shock, with reversible pairs netted and first-order constants merged.</summary>
internal static class HeatShockSlow
{
    [MethodImpl(Hot)]
    public static void Evaluate(ReadOnlySpan<double> state, Span<double> force)
    {
        Span<Real> x = View<Real>(state, HeatShockReactions.Species), f = View<Real>(force, HeatShockReactions.Species);
        Real s4 = x[S4], s6 = x[S6], s12 = x[S12], s13 = x[S13], s15 = x[S15], s19 = x[S19], s21 = x[S21], s28 = x[S28];

        // Each is named after the first reaction of its pair.
        Real r1 = Fma(2.54, Pair(x[S1], x[S2]), -x[S3]);
        Real r3 = Fma(0.254, Pair(x[S1], s4), -x[S5]);
        Real r7 = Fma(254, Pair(s4, x[S14]), -10000 * s15);
        Real r9 = Fma(0.000254, Pair(x[S14], x[S16]), -0.01 * x[S17]);
        Real r11 = Fma(0.000254, Pair(x[S3], s6), -x[S8]);
        Real r13 = Fma(0.000254, Pair(x[S5], s6), -x[S9]);
        Real r19 = Fma(0.0254, Pair(s15, x[S18]), -s19);
        Real r46 = Fma(2.54, Pair(s4, x[S20]), -10000 * s21);
        Real r53 = Fma(2.54, Pair(s15, x[S27]), -10000 * s28);
        Real r6 = 10 * x[S7], released = 1000.03 * s13, freed = Fma(0.03, x[S17], -r9), bound = s19 + s28;

        f[S1] = Fma(0.03, x[S5] + s13, r6) - (r1 + r3);
        f[S2] = -r1;
        f[S3] = r1 - r11 + s12;
        f[S4] = Fma(0.03, s15 + bound + (s21 - s4), Fma(7, x[S25], -(r3 + r7 + r46)));
        f[S5] = Fma(1000, s13, Fma(-0.03, x[S5], r3 - r13));
        f[S6] = r6 - (r11 + r13);
        f[S7] = Fma(0.03, x[S9], -r6);
        f[S8] = r11;
        f[S9] = Fma(-0.03, x[S9], r13);
        (f[S10], f[S12]) = (s12, -s12);
        (f[S11], f[S13]) = (released, -released);
        f[S14] = Fma(20, x[S22], Fma(3.03, s19, Fma(0.53, s28, 0.03 * (s15 - x[S14])))) - (r7 + r9);
        f[S15] = Fma(0.03, bound, Fma(-0.06, s15, r7 - r19 - r53));
        (f[S16], f[S17]) = (freed, -freed);
        f[S18] = Fma(3.06, s19, Fma(20, x[S23], Fma(-0.03, x[S18], -r19)));
        f[S19] = Fma(-3.09, s19, r19);
        f[S20] = Fma(0.73, s21, Fma(20, x[S24], Fma(-0.03, x[S20], -r46)));
        f[S21] = Fma(-0.76, s21, r46);
        f[S22] = Fma(6.62, s13, -0.5 * x[S22]);
        f[S23] = Fma(1.67, s13, -0.5 * x[S23]);
        f[S24] = Fma(-0.5, x[S24], s13);
        f[S25] = Fma(0.00625, s12, -0.5 * x[S25]);
        f[S26] = Fma(0.43333, s13, -0.5 * x[S26]);
        f[S27] = Fma(0.56, s28, Fma(20, x[S26], Fma(-0.03, x[S27], -r53)));
        f[S28] = Fma(-0.59, s28, r53);
    }
}
