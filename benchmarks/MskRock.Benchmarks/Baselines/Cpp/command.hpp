// The command line of both solvers.
//   step S M H            reads a state and the increments, and prints the state after one step
//   ensemble PATHS H N    reads a state, and prints: wall and CPU seconds, lost paths, means, standard deviations
#pragma once
#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <iostream>
#include <string>

#include "heat_shock.hpp"

using State = PerSpecies<double>;
using Increments = PerReaction<double>;

struct Moments {
  State mean{}, squares{};
  int paths = 0;

  void add(const State& x) {
    paths++;
    for (int i = 0; i < species; i++) {
      const double gap = x[i] - mean[i];
      mean[i] += gap / paths;
      squares[i] += gap * (x[i] - mean[i]);
    }
  }
};

inline void print(const State& x) {
  for (double value : x) std::printf("%.17g ", value);
}

template <class Sample>
void time_ensemble(Sample sample, const State& start, int paths, double h, int steps) {
  const auto wall = std::chrono::steady_clock::now();
  const std::clock_t cpu = std::clock();
  Moments moments;
  sample(start, paths, h, steps, moments);
  State spread = moments.squares;
  for (double& value : spread) value = std::sqrt(value / std::max(1, moments.paths - 1));
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - wall;
  std::printf("%.9g %.9g %d ", elapsed.count(), double(std::clock() - cpu) / CLOCKS_PER_SEC, paths - moments.paths);
  print(moments.mean);
  print(spread);
}

template <class Step, class Sample>
int run_command(int count, char** arguments, Step step, Sample sample) {
  const std::string command = count == 5 ? arguments[1] : "";
  if (command != "step" && command != "ensemble") {
    std::fputs("Give the arguments step S M H, or ensemble PATHS H N.\n", stderr);
    return 2;
  }
  State x;
  for (double& value : x) std::cin >> value;
  if (command == "ensemble") {
    time_ensemble(sample, x, std::atoi(arguments[2]), std::atof(arguments[3]), std::atoi(arguments[4]));
  } else {
    Increments dW;
    for (double& value : dW) std::cin >> value;
    print(step(std::atoi(arguments[2]), std::atoi(arguments[3]), std::atof(arguments[4]), x, dW));
  }
  return std::cin ? 0 : 1;
}
