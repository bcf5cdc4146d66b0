// Scalar mSK-ROCK for heat shock as the paper writes it, with averaged noise and a power iteration each step.
#include <map>
#include <random>
#include <vector>

#include "command.hpp"
#include "scheme.hpp"

struct Rate {
  double operator()(double constant, double x) const { return constant * x; }
  double operator()(double constant, double x, double y) const { return std::max(x, y) < 0 ? 0 : constant * x * y; }
};

// The compiler drops the rates that a term does not use.
[[gnu::always_inline]] inline State fast(const State& x) { return fast_change(each_reaction(x, Rate{})); }
[[gnu::always_inline]] inline State slow(const State& x) { return slow_change(each_reaction(x, Rate{})); }

State diffusion(const State& x, const Increments& dW) {
  PerReaction<double> a = each_reaction(x, Rate{});
  for (int j = 0; j < reactions; j++) a[j] = std::sqrt(std::max(a[j], 0.0)) * dW[j];
  State noise = slow_change(a), rest = fast_change(a);
  for (int i = 0; i < species; i++) noise[i] += rest[i];
  return noise;
}

struct Stage { double mu, nu, kappa; };

const std::vector<Stage>& coefficients(int s) {
  static std::map<int, std::vector<Stage>> cache;
  std::vector<Stage>& stages = cache[s];
  if (!stages.empty()) return stages;
  const auto [omega0, omega1, T, dT] = Chebyshev(s);
  stages.push_back({omega1 / omega0, s * omega1 / 2, s * omega1 / omega0});
  for (int j = 2; j <= s; j++) stages.push_back({2 * omega1 * T[j - 1] / T[j], 2 * omega0 * T[j - 1] / T[j], -T[j - 2] / T[j]});
  return stages;
}

// One SK-ROCK step of x' = f(x) with the given noise. With none it is an RKC step.
template <class Drift>
[[gnu::always_inline]] inline State chebyshev(const std::vector<Stage>& stages, double h, const State& x, const State& noise, Drift f) {
  State older = x, k;
  for (int i = 0; i < species; i++) k[i] = x[i] + stages[0].nu * noise[i];
  State force = f(k);
  for (int i = 0; i < species; i++) k[i] = x[i] + stages[0].mu * h * force[i] + stages[0].kappa * noise[i];
  for (size_t j = 1; j < stages.size(); j++) {
    const auto [mu, nu, kappa] = stages[j];
    force = f(k);
    for (int i = 0; i < species; i++) {
      const double next = nu * k[i] + kappa * older[i] + mu * h * force[i];
      older[i] = k[i];
      k[i] = next;
    }
  }
  return k;
}

State inner_stages(const std::vector<Stage>& stages, double eta, const State& y, const State& frozen) {
  return chebyshev(stages, eta, y, State{}, [&](const State& u) {
    State force = fast(u);
    for (int i = 0; i < species; i++) force[i] += frozen[i];
    return force;
  });
}

State slope(State to, const State& from, double eta) {
  const double per_eta = 1 / eta;
  for (int i = 0; i < species; i++) to[i] = (to[i] - from[i]) * per_eta;
  return to;
}

State step(int s, int m, double h, const State& x, const Increments& dW) {
  const std::vector<Stage>& inner = coefficients(m);
  const double eta = averaging_time(s, m, h);
  const State noise = slope(inner_stages(inner, eta, x, diffusion(x, dW)), inner_stages(inner, eta, x, State{}), eta);
  return chebyshev(coefficients(s), h, x, noise, [&](const State& y) { return slope(inner_stages(inner, eta, y, slow(y)), y, eta); });
}

double norm(const State& x) {
  double square = 0;
  for (double value : x) square += value * value;
  return std::sqrt(square);
}

// The power iteration of RKC. It starts from the last direction, and stops when the last estimate holds to 1 %.
template <State (*f)(const State&)>
struct Radius {
  State direction;
  double estimate = 0;

  Radius() {
    for (int i = 0; i < species; i++) direction[i] = std::cos(1.0 + i * i);
  }

  double operator()(const State& x) {
    const State here = f(x);
    const double distance = 1.5e-8 * norm(x);
    for (int iteration = 0; iteration < 50; iteration++) {
      const double before = estimate, scale = distance / norm(direction);
      State near;
      for (int i = 0; i < species; i++) near[i] = x[i] + scale * direction[i];
      direction = slope(f(near), here, distance);
      estimate = norm(direction);
      if (!(std::abs(estimate - before) > 0.01 * estimate)) break;
    }
    return estimate;
  }
};

// Returns false if the path is lost.
bool solve(State& x, double step_size, int steps, std::mt19937_64& engine) {
  std::normal_distribution<double> normal;
  Radius<slow> slow_radius;
  Radius<fast> fast_radius;
  const double opening = opening_fraction(step_size * (slow_radius(x) + fast_radius(x)));
  for (double position = 0; position < steps;) {
    const double fraction = std::clamp(position, opening, 1.0), h = fraction * step_size, root = std::sqrt(h);
    const double slow_stiffness = safety * h * slow_radius(x), fast_stiffness = safety * h * fast_radius(x);
    if (!(slow_stiffness + fast_stiffness < hopeless_stiffness)) return false;
    const int s = outer_count(slow_stiffness), m = inner_count(fast_stiffness, s);
    Increments dW;
    for (double& value : dW) value = root * normal(engine);
    x = step(s, m, h, x, dW);
    position += fraction;
  }
  return std::isfinite(norm(x));
}

void sample(const State& start, int paths, double h, int steps, Moments& moments) {
  std::mt19937_64 engine(1);
  for (int path = 0; path < paths; path++) {
    State x = start;
    if (solve(x, h, steps, engine)) moments.add(x);
  }
}

int main(int count, char** arguments) { return run_command(count, arguments, step, sample); }
