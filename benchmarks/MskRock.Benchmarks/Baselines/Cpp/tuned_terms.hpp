// The terms of heat shock on lanes, simplified by hand.
#pragma once
#include "heat_shock.hpp"
#include "vectors.hpp"

using Batch = PerSpecies<Doubles>;

// A fast reaction A + B → C, in which A is the rare species. No two of them share a species.
struct Binding { int a, b, c; double constant; };
constexpr Binding bindings[] = {{S1, S6, S7, 0.0254}, {S5, S11, S13, 2540}, {S3, S10, S12, 2.54}};
constexpr int binding_count = 3;

// Two negative populations do not react.
[[gnu::always_inline]] inline Doubles pair(Doubles x, Doubles y) { return larger(x, y) < 0 ? Doubles{} : x * y; }

// Reversible pairs are netted, and first-order constants merged. A product with an abundant species needs no test of signs.
// Each force goes to put(species, force) as soon as it is known, in an order that keeps few values in registers.
template <class Put>
[[gnu::always_inline]] inline void slow(const Batch& x, Put put) {
  put(S22, 6.62 * x[S13] - 0.5 * x[S22]);
  put(S23, 1.67 * x[S13] - 0.5 * x[S23]);
  put(S24, x[S13] - 0.5 * x[S24]);
  put(S25, 0.00625 * x[S12] - 0.5 * x[S25]);
  put(S26, 0.43333 * x[S13] - 0.5 * x[S26]);

  // A net rate is named after the first reaction of its pair.
  const Doubles r9 = 0.000254 * x[S14] * x[S16] - 0.01 * x[S17], freed = 0.03 * x[S17] - r9;
  put(S16, freed);
  put(S17, -freed);
  const Doubles r7 = 254 * pair(x[S4], x[S14]) - 10000 * x[S15];
  put(S14, 20 * x[S22] + (3.03 * x[S19] + (0.53 * x[S28] + (0.03 * (x[S15] - x[S14]) - (r7 + r9)))));
  const Doubles r19 = 0.0254 * x[S15] * x[S18] - x[S19];
  put(S18, 3.06 * x[S19] + (20 * x[S23] - r19 - 0.03 * x[S18]));
  put(S19, r19 - 3.09 * x[S19]);
  const Doubles r53 = 2.54 * x[S15] * x[S27] - 10000 * x[S28], bound = x[S19] + x[S28];
  put(S27, 0.56 * x[S28] + (20 * x[S26] - r53 - 0.03 * x[S27]));
  put(S28, r53 - 0.59 * x[S28]);
  put(S15, 0.03 * bound + (r7 - r19 - r53 - 0.06 * x[S15]));
  const Doubles r46 = 2.54 * x[S4] * x[S20] - 10000 * x[S21];
  put(S20, 0.73 * x[S21] + (20 * x[S24] - r46 - 0.03 * x[S20]));
  put(S21, r46 - 0.76 * x[S21]);
  const Doubles r3 = 0.254 * pair(x[S1], x[S4]) - x[S5];
  put(S4, 0.03 * (x[S15] + bound + (x[S21] - x[S4])) + (7 * x[S25] - (r3 + r7 + r46)));
  const Doubles r1 = 2.54 * pair(x[S1], x[S2]) - x[S3];
  const Doubles r11 = 0.000254 * x[S6] * x[S3] - x[S8], r13 = 0.000254 * x[S6] * x[S5] - x[S9];
  put(S2, -r1);
  put(S8, r11);
  put(S9, r13 - 0.03 * x[S9]);
  put(S1, 0.03 * (x[S5] + x[S13]) + (10 * x[S7] - (r1 + r3)));
  put(S6, 10 * x[S7] - (r11 + r13));
  put(S7, 0.03 * x[S9] - 10 * x[S7]);
  put(S5, 1000 * x[S13] + (r3 - r13 - 0.03 * x[S5]));
  put(S11, 1000.03 * x[S13]);
  put(S13, -1000.03 * x[S13]);
  put(S3, r1 - r11 + x[S12]);
  put(S10, x[S12]);
  put(S12, -x[S12]);
}

inline Batch slow(const Batch& x) {
  Batch f;
  slow(x, [&](int i, Doubles force) { f[i] = force; });
  return f;
}

// The root of a rate. The first-order reactions of a species share one square root, once the compiler has inlined them.
struct Amplitude {
  [[gnu::always_inline]] Doubles operator()(double constant, Doubles x) const { return std::sqrt(constant) * root(larger(x, Doubles{})); }
  [[gnu::always_inline]] Doubles operator()(double constant, Doubles x, Doubles y) const { return (*this)(constant, pair(x, y)); }
};

inline Batch diffusion(const Batch& x, const Doubles* dW) {
  PerReaction<Doubles> a = each_reaction(x, Amplitude{});
#pragma GCC unroll reactions
  for (int j = 0; j < reactions; j++) a[j] *= dW[j];
  Batch noise = slow_change(a);
  const Batch rest = fast_change(a);
#pragma GCC unroll binding_count
  for (const Binding& binding : bindings)
    for (int i : {binding.a, binding.b, binding.c}) noise[i] += rest[i];
  return noise;
}

// The one nonzero eigenvalue of a binding is −k(A + B).
inline Doubles fast_radius(const Batch& x) {
  Doubles radius{};
  for (const Binding& binding : bindings) radius = larger(radius, binding.constant * (x[binding.a] + x[binding.b]));
  return radius;
}
