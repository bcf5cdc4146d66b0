// The paper's polynomials and its rule for the stages. A stiffness is a step times a spectral radius.
#pragma once
#include <algorithm>
#include <cmath>
#include <vector>

constexpr double damping = 0.05, beta = 2 - 4 * damping / 3, safety = 1.1, hopeless_stiffness = 1e8;

// T_j and its derivative at ω0, for j up to the count of stages.
struct Chebyshev {
  double omega0, omega1;
  std::vector<double> T, dT;

  explicit Chebyshev(int count) : omega0(1 + damping / count / count), T{1, omega0}, dT{0, 1} {
    for (int j = 2; j <= count; j++) {
      dT.push_back(2 * T[j - 1] + 2 * omega0 * dT[j - 1] - dT[j - 2]);
      T.push_back(2 * omega0 * T[j - 1] - T[j - 2]);
    }
    omega1 = T[count] / dT[count];
  }
};

inline int outer_count(double slow_stiffness) { return std::max(1.0, std::ceil(std::sqrt(slow_stiffness / beta))); }

inline int inner_count(double fast_stiffness, int s) {
  return 2 * std::ceil(std::sqrt(1 + 6 * fast_stiffness / (beta * beta * s * s)) / 2);
}

inline double averaging_time(int s, int m, double h) { return 6 * h * m * m / (beta * s * s * (1.0 * m * m - 1)); }

// A run opens with steps that double from about 1/ρ, without which every path blows up.
inline double opening_fraction(double stiffness) { return std::exp2(-std::ceil(std::log2(std::max(1.0, stiffness)))); }
