// The optimized direct method (Cao, Li and Petzold, 2004) for the one model in model.hpp: channels in order of how often they fire,
// only the rates that a jump changes computed again, and a running total. Waits come from a ziggurat on xoshiro256+.
// It reads an end time and a number of paths, and prints: wall and CPU seconds, jumps, means, standard deviations.
#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <ctime>
#include <iostream>
#include <random>

#include "model.hpp"

class Draws {
 public:
  Draws() {
    std::mt19937_64 seeder(1);
    for (uint64_t* word : {&a, &b, &c, &d}) *word = seeder();
    edges[0] = area / std::exp(-tail);
    edges[1] = tail;
    for (int k = 2; k < layers; k++) edges[k] = -std::log(area / edges[k - 1] + std::exp(-edges[k - 1]));
    edges[layers] = 0;
    for (int k = 0; k <= layers; k++) heights[k] = std::exp(-edges[k]);
  }

  double uniform() { return int64_t(next() >> 11) * 0x1p-53; }

  double exponential() {
    for (;;) {
      const uint64_t bits = next();
      const int layer = bits >> 3 & (layers - 1);
      const double x = int64_t(bits >> 11) * 0x1p-53 * edges[layer];
      if (__builtin_expect(x < edges[layer + 1], 1)) return x;
      if (layer == 0) return tail - std::log(1 - uniform());
      if (heights[layer] + uniform() * (heights[layer + 1] - heights[layer]) < std::exp(-x)) return x;
    }
  }

 private:
  // Where the tail starts, and the area of each layer (Marsaglia and Tsang, 2000).
  static constexpr int layers = 256;
  static constexpr double tail = 7.69711747013104972, area = 0.0039496598225815571993;
  uint64_t a, b, c, d;
  double edges[layers + 1], heights[layers + 1];

  uint64_t next() {
    const uint64_t bits = a + d, shifted = b << 17;
    c ^= a;
    d ^= b;
    b ^= c;
    a ^= d;
    c ^= shifted;
    d = d << 45 | d >> 19;
    return bits;
  }
};

// Returns the number of jumps.
static long solve(double* __restrict x, double end, Draws& draws) {
  static double rates[channels];
  std::copy(start, start + species, x);
  double total = all_rates(x, rates);
  long jumps = 0;
  for (double t = 0; total > 0 && (t += draws.exponential() / total) < end;) {
    double point = draws.uniform() * total;
    int channel = 0;
    while (channel < channels && (point -= rates[channel]) >= 0) channel++;

    // Only the rounding that builds up in the total can take the search past the last channel.
    if (__builtin_expect(channel == channels, 0)) {
      total = all_rates(x, rates);
    } else {
      total += jump(channel, x, rates);
      jumps++;
    }
  }
  return jumps;
}

int main() {
  Draws draws;
  double end;
  for (long paths; std::cin >> end >> paths;) {
    const auto wall = std::chrono::steady_clock::now();
    const std::clock_t cpu = std::clock();
    double x[species], means[species] = {}, squares[species] = {};
    long jumps = 0;
    for (long path = 1; path <= paths; path++) {
      jumps += solve(x, end, draws);
      for (int i = 0; i < species; i++) {
        const double gap = x[i] - means[i];
        means[i] += gap / path;
        squares[i] += gap * (x[i] - means[i]);
      }
    }
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - wall;
    std::printf("%.9g %.9g %ld ", elapsed.count(), double(std::clock() - cpu) / CLOCKS_PER_SEC, jumps);
    for (double mean : means) std::printf("%.17g ", mean);
    for (double sum : squares) std::printf("%.17g ", std::sqrt(sum / std::max(1L, paths - 1)));
    std::printf("\n");
    std::fflush(stdout);
  }
}
