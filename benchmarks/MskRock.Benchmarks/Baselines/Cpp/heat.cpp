// SK-ROCK on the heat equations of Heat.cs. Each stage is one pass, which fuses the drift with the update.
//   heat FORM SIDE STEP STEPS   times a path with its opening ramp, and prints the seconds and the stages
//   heat FORM SIDE STEP 0       reads a state and its increments, and prints the state after one step
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <string>

#include "normals.hpp"
#include "scheme.hpp"

constexpr double sigma = 0.001;

// Each form gives every row's drift to a function.
struct Line {
  int n;
  static constexpr double radius = 4;
  explicit Line(int side) : n(side) {}

  template <class Use> void rows(const double* __restrict x, Use use) const {
    use(0, 0);
#pragma GCC ivdep
    for (int i = 1; i < n - 1; i++) use(i, x[i - 1] + x[i + 1] - 2 * x[i]);
    use(n - 1, 0);
  }
};

struct Square {
  int side, n;
  static constexpr double radius = 8;
  explicit Square(int side) : side(side), n(side * side) {}

  template <class Use> void rows(const double* __restrict x, Use use) const {
    for (int i = 0; i < side; i++) use(i, 0);
    for (int first = side; first < n - side; first += side) {
      use(first, 0);
#pragma GCC ivdep
      for (int i = first + 1; i < first + side - 1; i++) use(i, x[i - side] + x[i - 1] + x[i + 1] + x[i + side] - 4 * x[i]);
      use(first + side - 1, 0);
    }
    for (int i = n - side; i < n; i++) use(i, 0);
  }
};

struct Matrix {
  int n;
  static constexpr double radius = 8;
  std::vector<int> starts{0}, columns;
  std::vector<double> values;

  explicit Matrix(int side) : n(side * side) {
    for (int i = 0; i < n; i++) {
      if (i / side > 0 && i / side < side - 1 && i % side > 0 && i % side < side - 1) {
        columns.insert(columns.end(), {i - side, i - 1, i, i + 1, i + side});
        values.insert(values.end(), {1, 1, -4, 1, 1});
      }
      starts.push_back(columns.size());
    }
  }

  template <class Use> void rows(const double* __restrict x, Use use) const {
    for (int i = 0; i < n; i++) {
      double sum = 0;
      for (int k = starts[i]; k < starts[i + 1]; k++) sum += values[k] * x[columns[k]];
      use(i, sum);
    }
  }
};

// The increments come in `delta`. Returns the count of stages.
template <class Form> int step(const Form& form, double h, double*& x, double*& point, double* __restrict delta) {
  const int s = outer_count(h * Form::radius);
  const Chebyshev c(s);
  const double push = h * c.omega1 / c.omega0, shift = s * c.omega1 / 2, momentum = s * c.omega1 / c.omega0;
  for (int i = 0; i < form.n; i++) {
    delta[i] *= sigma * x[i];
    point[i] = x[i] + shift * delta[i];
  }

  double* __restrict first = x;
  form.rows(point, [=](int i, double force) { first[i] += delta[i] = push * force + momentum * delta[i]; });
  for (int j = 2; j <= s; j++) {
    const double push = 2 * h * c.omega1 * c.T[j - 1] / c.T[j], momentum = c.T[j - 2] / c.T[j];
    const double* __restrict from = x;
    double* __restrict to = point;
    form.rows(from, [=](int i, double force) { to[i] = from[i] + (delta[i] = push * force + momentum * delta[i]); });
    std::swap(x, point);
  }

  return s;
}

template <class Form> void run(const Form& form, double h, int steps) {
  std::vector<double> initial(form.n);
  for (int i = 0; i < form.n; i++) initial[i] = 2 + std::sin(0.001 * i);
  const auto start = std::chrono::steady_clock::now();
  const int vectors = (form.n / lanes / Normals::block + 1) * Normals::block;
  std::vector<Doubles> first(vectors), second(vectors), noise(vectors);
  double *x = (double*)first.data(), *point = (double*)second.data(), *delta = (double*)noise.data();
  if (steps == 0) {
    for (double* values : {x, delta})
      for (int i = 0; i < form.n; i++)
        if (std::scanf("%lf", values + i) != 1) std::exit(1);
    step(form, h, x, point, delta);
    for (int i = 0; i < form.n; i++) std::printf("%.17g ", x[i]);
    return;
  }

  std::copy(initial.begin(), initial.end(), x);
  Normals normals;
  long stages = 0;
  for (double done = 0; done < steps;) {
    const double share = done == 0 ? opening_fraction(h * Form::radius) : std::min(done, 1.0);
    normals.fill(noise.data(), vectors, std::sqrt(share * h));
    stages += step(form, share * h, x, point, delta);
    done += share;
  }

  if (!std::isfinite(x[form.n / 2])) std::exit(1);
  std::printf("%.17g %ld", std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count(), stages);
}

int main(int count, char** words) {
  if (count != 5) return 1;
  const std::string form = words[1];
  const int side = std::atoi(words[2]), steps = std::atoi(words[4]);
  const double h = std::atof(words[3]);
  form == "line" ? run(Line(side), h, steps) : form == "square" ? run(Square(side), h, steps) : run(Matrix(side), h, steps);
}
