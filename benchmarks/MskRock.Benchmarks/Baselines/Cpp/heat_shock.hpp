// The reactions of the heat shock model, on numbers or on vectors of them, for the compiler to inline.
#pragma once
#include <array>

enum {
  S1, S2, S3, S4, S5, S6, S7, S8, S9, S10, S11, S12, S13, S14, S15, S16, S17, S18, S19, S20, S21, S22, S23, S24,
  S25, S26, S27, S28,
  species
};
constexpr int reactions = 61;
template <class Real> using PerSpecies = std::array<Real, species>;
template <class Real> using PerReaction = std::array<Real, reactions>;

// Applies a law to each reaction's constant and reactants.
template <class Real, class Law>
[[gnu::always_inline]] inline PerReaction<Real> each_reaction(const PerSpecies<Real>& x, Law law) {
  return {
    law(2.54, x[S1], x[S2]), law(1, x[S3]), law(0.254, x[S1], x[S4]), law(1, x[S5]), law(0.0254, x[S1], x[S6]), law(10, x[S7]),
    law(254, x[S4], x[S14]), law(10000, x[S15]), law(0.000254, x[S14], x[S16]), law(0.01, x[S17]), law(0.000254, x[S3], x[S6]),
    law(1, x[S8]), law(0.000254, x[S5], x[S6]), law(1, x[S9]), law(2.54, x[S3], x[S10]), law(1, x[S12]), law(2540, x[S5], x[S11]),
    law(1000, x[S13]), law(0.0254, x[S15], x[S18]), law(1, x[S19]), law(6.62, x[S13]), law(0.5, x[S22]), law(20, x[S22]),
    law(0.03, x[S14]), law(0.03, x[S17]), law(0.03, x[S15]), law(0.03, x[S19]), law(0.03, x[S28]), law(1.67, x[S13]),
    law(0.5, x[S23]), law(20, x[S23]), law(0.03, x[S18]), law(0.03, x[S19]), law(0.00625, x[S12]), law(0.5, x[S25]), law(7, x[S25]),
    law(0.03, x[S4]), law(3, x[S19]), law(0.7, x[S21]), law(0.5, x[S28]), law(1, x[S13]), law(0.5, x[S24]), law(20, x[S24]),
    law(0.03, x[S20]), law(0.03, x[S21]), law(2.54, x[S4], x[S20]), law(10000, x[S21]), law(0.43333, x[S13]), law(0.5, x[S26]),
    law(20, x[S26]), law(0.03, x[S27]), law(0.03, x[S28]), law(2.54, x[S15], x[S27]), law(10000, x[S28]), law(0.03, x[S5]),
    law(0.03, x[S13]), law(0.03, x[S9]), law(0.03, x[S15]), law(0.03, x[S19]), law(0.03, x[S28]), law(0.03, x[S21]),
  };
}

template <class Real>
[[gnu::always_inline]] inline PerSpecies<Real> fast_change(const PerReaction<Real>& a) {
  return {
    -a[4], Real{}, -a[14], Real{}, -a[16], -a[4], a[4], Real{}, Real{}, -a[14], -a[16], a[14], a[16],
  };
}

template <class Real>
[[gnu::always_inline]] inline PerSpecies<Real> slow_change(const PerReaction<Real>& a) {
  return {
    a[1] + a[3] + a[5] + a[54] + a[55] - a[0] - a[2],
    a[1] - a[0],
    a[0] + a[11] + a[15] - a[1] - a[10],
    a[3] + a[7] + a[25] + a[26] + a[27] + a[35] + a[44] + a[46] - a[2] - a[6] - a[36] - a[45],
    a[2] + a[13] + a[17] - a[3] - a[12] - a[54],
    a[5] + a[11] + a[13] - a[10] - a[12],
    a[56] - a[5],
    a[10] - a[11],
    a[12] - a[13] - a[56],
    a[15],
    a[17] + a[55],
    -a[15],
    -a[17] - a[55],
    a[7] + a[9] + a[22] + a[37] + a[39] + a[57] + a[58] + a[59] - a[6] - a[8] - a[23],
    a[6] + a[19] + a[32] + a[51] + a[53] - a[7] - a[18] - a[25] - a[52] - a[57],
    a[9] + a[24] - a[8],
    a[8] - a[9] - a[24],
    a[19] + a[26] + a[30] + a[37] + a[58] - a[18] - a[31],
    a[18] - a[19] - a[26] - a[32] - a[37] - a[58],
    a[38] + a[42] + a[46] + a[60] - a[43] - a[45],
    a[45] - a[38] - a[44] - a[46] - a[60],
    a[20] - a[21],
    a[28] - a[29],
    a[40] - a[41],
    a[33] - a[34],
    a[47] - a[48],
    a[27] + a[39] + a[49] + a[53] + a[59] - a[50] - a[52],
    a[52] - a[27] - a[39] - a[51] - a[53] - a[59],
  };
}
