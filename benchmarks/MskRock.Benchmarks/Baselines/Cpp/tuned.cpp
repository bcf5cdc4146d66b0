// mSK-ROCK for heat shock alone, as fast as we can make it: lanes, one unknown for each fast reaction, and vectorized normals.
// Besides the commands of command.hpp, "normals N" prints N vectors of its normals.
#include <map>
#include <tuple>

#include "command.hpp"
#include "normals.hpp"
#include "tuned_step.hpp"

constexpr int increments_a_step = (ways * reactions + Normals::block - 1) / Normals::block * Normals::block;

// The slow radius settles as the run goes on, so an estimate lasts for a share of the steps so far, up to a limit.
constexpr double share_of_elapsed_steps = 1.0 / 16, most_steps_between_estimates = 32;

Doubles norm(const Batch& x) {
  Doubles square{};
  for (Doubles value : x) square += value * value;
  return root(square);
}

// The power iteration of RKC. It starts from the last direction, and stops when the last estimate holds to 1 % on every lane.
struct SlowRadius {
  Batch direction;
  Doubles estimate{};

  SlowRadius() {
    for (int i = 0; i < species; i++) direction[i] = Doubles{} + std::cos(1.0 + i * i);
  }

  double operator()(const Batch& x) {
    const Batch here = slow(x);
    const Doubles distance = 1e-10 * norm(x);
    for (int iteration = 0; iteration < 50; iteration++) {
      const Doubles before = estimate, scale = distance / norm(direction);
      for (int i = 0; i < species; i++) direction[i] = x[i] + scale * direction[i];
      direction = slow(direction);
      for (int i = 0; i < species; i++) direction[i] -= here[i];
      estimate = norm(direction) / distance;
      if (!(largest_lane(larger(estimate - before, before - estimate) / estimate) > 0.01)) break;
    }
    return largest_lane(estimate);
  }
};

Batches broadcast(const State& start) {
  Batches x;
  for (Batch& batch : x)
    for (int i = 0; i < species; i++) batch[i] = Doubles{} + start[i];
  return x;
}

State path_of(const Batches& x, int path) {
  State state;
  for (int i = 0; i < species; i++) state[i] = x[path / lanes][i][path % lanes];
  return state;
}

const Step& cached_step(int s, int m, double h) {
  static std::map<std::tuple<int, int, double>, Step> cache;
  return cache.try_emplace({s, m, h}, s, m, h).first->second;
}

// Returns false if the batches are lost.
bool solve(Batches& x, double step_size, int steps, Normals& normals) {
  SlowRadius slow_radii[ways];
  Doubles dW[increments_a_step];
  double slow_bound = slow_radii[0](x[0]), next_estimate = 0;
  const double opening = opening_fraction(step_size * (slow_bound + largest_lane(fast_radius(x[0]))));
  for (double position = 0; position < steps;) {
    if (position >= next_estimate) {
      slow_bound = 0;
      for (int way = 0; way < ways; way++) slow_bound = std::max(slow_radii[way](x[way]), slow_bound);
      next_estimate = position + std::min(share_of_elapsed_steps * position, most_steps_between_estimates);
    }
    Doubles fast_bound{};
    for (const Batch& batch : x) fast_bound = larger(fast_bound, fast_radius(batch));

    // The fast radius is exact, so it needs no margin.
    const double fraction = std::clamp(position, opening, 1.0), h = fraction * step_size;
    const double slow_stiffness = safety * h * slow_bound, fast_stiffness = h * largest_lane(fast_bound);
    if (!(slow_stiffness + fast_stiffness < hopeless_stiffness)) return false;
    const int s = outer_count(slow_stiffness);
    normals.fill(dW, increments_a_step, std::sqrt(h));
    cached_step(s, inner_count(fast_stiffness, s), h).take(x, dW);
    position += fraction;
  }
  return true;
}

void sample(const State& start, int paths, double h, int steps, Moments& moments) {
  Normals normals;
  for (int first = 0; first < paths; first += ways * lanes) {
    Batches x = broadcast(start);
    if (!solve(x, h, steps, normals)) continue;
    for (int path = 0; path < std::min(ways * lanes, paths - first); path++)
      if (std::isfinite(norm(x[path / lanes])[path % lanes])) moments.add(path_of(x, path));
  }
}

// Only the last path gets the increments, so that a mix-up of lanes would show.
State step(int s, int m, double h, const State& start, const Increments& given) {
  Batches x = broadcast(start);
  Doubles dW[increments_a_step]{};
  for (int j = 0; j < reactions; j++) dW[(ways - 1) * reactions + j][lanes - 1] = given[j];
  Step(s, m, h).take(x, dW);
  return path_of(x, ways * lanes - 1);
}

void print_normals(int vectors) {
  Normals normals;
  Doubles block[Normals::block];
  for (int i = 0; i < vectors; i += Normals::block) {
    normals.fill(block, Normals::block, 1);
    for (Doubles values : block)
      for (int lane = 0; lane < lanes; lane++) std::printf("%.9g ", values[lane]);
  }
}

int main(int count, char** arguments) {
  if (count != 3 || arguments[1] != std::string("normals")) return run_command(count, arguments, step, sample);
  print_normals(std::atoi(arguments[2]));
}
