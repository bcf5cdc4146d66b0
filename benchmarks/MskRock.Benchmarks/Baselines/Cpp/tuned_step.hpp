// One step of mSK-ROCK with averaged noise, on several vectors of paths that share their stage counts.
#pragma once
#include <vector>

#include "scheme.hpp"
#include "tuned_terms.hpp"

// The inner recurrences are chains of dependent operations, so one vector's three would leave the processor waiting.
constexpr int ways = 2;
using Batches = std::array<Batch, ways>;

class Step {
 public:
  Step(int s, int m, double h) {
    const Chebyshev slow_stages(s), fast_stages(m);
    const double eta = averaging_time(s, m, h);
    kick = s * slow_stages.omega1 / 2;
    const auto& [omega0, omega1, T, dT] = slow_stages;
    outer.push_back({h * omega1 / omega0, 0, 1});
    first_kick = s * omega1 / omega0;
    for (int j = 1; j < s; j++) outer.push_back({2 * h * omega1 * T[j] / T[j + 1], 2 * omega0 * T[j] / T[j + 1], -T[j - 1] / T[j + 1]});

    const double unit = 2 * fast_stages.omega1 * eta;
    for (int j = 1; j < m; j++) inner.push_back({fast_stages.dT[j] / fast_stages.T[j] / 2, 1 / fast_stages.T[j], fast_stages.T[j]});
    twice_omega0 = 2 * fast_stages.omega0;
    for (int r = 0; r < binding_count; r++) {
      const double amount = bindings[r].constant * unit;
      scales[r] = {amount, amount * unit, 1 / (amount * eta * fast_stages.T[m]), 1 / eta};
    }
  }

  // The increments of each way follow those of the way before.
  void take(Batches& x, const Doubles* dW) const {
    Batches other, point;
    for (int way = 0; way < ways; way++) other[way] = diffusion(x[way], dW + way * reactions);
    damp_noise(x, other);
    for (int way = 0; way < ways; way++)
#pragma GCC unroll species
      for (int i = 0; i < species; i++) {
        const Doubles start = x[way][i], noise = other[way][i];
        point[way][i] = start + kick * noise;
        other[way][i] = start + first_kick * noise;
      }

    stage(outer[0], point, other);
    Batches *latest = &other, *older = &x;
    for (std::size_t j = 1; j < outer.size(); j++) {
      stage(outer[j], *latest, *older);
      std::swap(latest, older);
    }
    if (latest != &x) x = other;
  }

 private:
  struct Outer { double mu, nu, kappa; };
  struct Inner { double time, inverse_T, T; };
  struct Scale { double amount, force, slope_of_end, slope_of_start; };

  // Under constant forces B − A is linear in time, so A alone takes inner stages.
  // Scaled by 2·ω1·η·k·T_j, it needs four operations for each.
  struct Chain { Doubles amount, older, factor, drift, push; };
  using Chains = Chain[ways][binding_count];

  std::vector<Outer> outer;
  std::vector<Inner> inner;
  Scale scales[binding_count];
  double kick, first_kick, twice_omega0;

  [[gnu::always_inline]] Chain first_inner_stage(int r, const Batch& y, Doubles force_a, Doubles force_b) const {
    const Doubles start = scales[r].amount * y[bindings[r].a], push = scales[r].force * force_a;
    const Doubles factor = twice_omega0 - scales[r].amount * y[bindings[r].b];
    return {0.5 * (start * factor + push), start, factor + start, scales[r].force * force_b - push, push};
  }

  [[gnu::always_inline]] void later_inner_stages(Chains& chains) const {
#pragma GCC unroll 2
    for (const auto [time, inverse_T, T] : inner)
#pragma GCC unroll ways
      for (auto& of_way : chains)
#pragma GCC unroll binding_count
        for (Chain& c : of_way) {
          const Doubles next = c.amount * (c.factor - time * c.drift - inverse_T * c.amount) + (T * c.push - c.older);
          c.older = c.amount;
          c.amount = next;
        }
  }

  void damp_noise(const Batches& x, Batches& noise) const {
    Chains forced, unforced;
#pragma GCC unroll ways
    for (int way = 0; way < ways; way++)
#pragma GCC unroll binding_count
      for (int r = 0; r < binding_count; r++) {
        forced[way][r] = first_inner_stage(r, x[way], noise[way][bindings[r].a], noise[way][bindings[r].b]);
        unforced[way][r] = first_inner_stage(r, x[way], Doubles{}, Doubles{});
      }
    later_inner_stages(forced);
    later_inner_stages(unforced);
#pragma GCC unroll ways
    for (int way = 0; way < ways; way++)
#pragma GCC unroll binding_count
      for (int r = 0; r < binding_count; r++) {
        Batch& g = noise[way];
        const Doubles rate = g[bindings[r].a] - scales[r].slope_of_end * (forced[way][r].amount - unforced[way][r].amount);
        g[bindings[r].a] -= rate;
        g[bindings[r].b] -= rate;
        g[bindings[r].c] += rate;
      }
  }

  // Overwrites the older stage with the next.
  [[gnu::noinline]] void stage(const Outer& stage, const Batches& __restrict latest, Batches& __restrict next) const {
    const auto [mu, nu, kappa] = stage;
    Chains chains;
    Doubles pending[ways][binding_count];
#pragma GCC unroll ways
    for (int way = 0; way < ways; way++) {
      const Batch& y = latest[way];
      Batch f;
      slow(y, [&](int i, Doubles force) {
        f[i] = force;
        next[way][i] = mu * force + (nu * y[i] + kappa * next[way][i]);
      });
#pragma GCC unroll binding_count
      for (int r = 0; r < binding_count; r++) {
        chains[way][r] = first_inner_stage(r, y, f[bindings[r].a], f[bindings[r].b]);
        pending[way][r] = f[bindings[r].a] + scales[r].slope_of_start * y[bindings[r].a];
      }
    }
    later_inner_stages(chains);
#pragma GCC unroll ways
    for (int way = 0; way < ways; way++)
#pragma GCC unroll binding_count
      for (int r = 0; r < binding_count; r++) {
        // The mean rate of the reaction is what A's force does not explain of its change.
        const Doubles rate = pending[way][r] - scales[r].slope_of_end * chains[way][r].amount;
        next[way][bindings[r].a] -= mu * rate;
        next[way][bindings[r].b] -= mu * rate;
        next[way][bindings[r].c] += mu * rate;
      }
  }
};
