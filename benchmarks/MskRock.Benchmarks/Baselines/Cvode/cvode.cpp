// Solves the rate equations of model.hpp with SUNDIALS CVODE, once for each line of input, and again until some seconds have passed.
//   reads     METHOD RTOL END SAVES SECONDS, and an absolute tolerance for each component
//   prints    the wall and CPU seconds of a solve, its steps, and the states at the saved times; an empty line if it fails
#include <cvode/cvode.h>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunlinsol/sunlinsol_klu.h>
#include <sunnonlinsol/sunnonlinsol_fixedpoint.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <ctime>
#include <iostream>
#include <iterator>
#include <vector>

#include "model.hpp"

enum Method { bdf_dense, bdf_klu, adams };
constexpr int entries = std::size(rows), amd_ordering = 0;

// Between two saved times. It ends Adams's attempts at stiff problems.
constexpr long most_steps = 20000;

int right_side(double t, N_Vector x, N_Vector dx, void*) {
  drift(t, NV_DATA_S(x), NV_DATA_S(dx));
  return 0;
}

int dense_jacobian(double t, N_Vector x, N_Vector, SUNMatrix matrix, void*, N_Vector, N_Vector, N_Vector) {
  double values[entries];
  jacobian(t, NV_DATA_S(x), values);
  for (int column = 0; column < dimension; column++)
    for (int k = column_starts[column]; k < column_starts[column + 1]; k++) SM_ELEMENT_D(matrix, rows[k], column) = values[k];
  return 0;
}

int sparse_jacobian(double t, N_Vector x, N_Vector, SUNMatrix matrix, void*, N_Vector, N_Vector, N_Vector) {
  std::copy(std::begin(column_starts), std::end(column_starts), SM_INDEXPTRS_S(matrix));
  std::copy(std::begin(rows), std::end(rows), SM_INDEXVALS_S(matrix));
  jacobian(t, NV_DATA_S(x), SM_DATA_S(matrix));
  return 0;
}

// Each method's memory is made once, outside the timing, and lives as long as the program.
void* create(Method method, N_Vector x, SUNContext context) {
  void* memory = CVodeCreate(method == adams ? CV_ADAMS : CV_BDF, context);
  CVodeInit(memory, right_side, 0, x);
  CVodeSetMaxNumSteps(memory, most_steps);
  if (method == adams) {
    CVodeSetNonlinearSolver(memory, SUNNonlinSol_FixedPoint(x, 0, context));
  } else if (method == bdf_dense) {
    SUNMatrix matrix = SUNDenseMatrix(dimension, dimension, context);
    CVodeSetLinearSolver(memory, SUNLinSol_Dense(x, matrix, context), matrix);
    CVodeSetJacFn(memory, dense_jacobian);
  } else {
    SUNMatrix matrix = SUNSparseMatrix(dimension, dimension, entries, CSC_MAT, context);
    SUNLinearSolver klu = SUNLinSol_KLU(x, matrix, context);
    SUNLinSol_KLUSetOrdering(klu, amd_ordering);
    CVodeSetLinearSolver(memory, klu, matrix);
    CVodeSetJacFn(memory, sparse_jacobian);
  }
#if SUNDIALS_VERSION_MAJOR < 7
  CVodeSetErrFile(memory, nullptr);
#endif
  return memory;
}

bool solve(void* memory, N_Vector x, double end, int saves, std::vector<double>& saved) {
  saved.clear();
  std::copy(std::begin(start), std::end(start), NV_DATA_S(x));
  CVodeReInit(memory, 0, x);
  for (int save = 1; save <= saves; save++) {
    double reached;
    if (CVode(memory, end * save / saves, x, &reached, CV_NORMAL) < 0) return false;
    saved.insert(saved.end(), NV_DATA_S(x), NV_DATA_S(x) + dimension);
  }
  return std::all_of(saved.begin(), saved.end(), [](double value) { return std::isfinite(value); });
}

int main() {
  SUNContext context;
  SUNContext_Create({}, &context);
  N_Vector x = N_VNew_Serial(dimension, context), absolute = N_VClone(x);
  N_VConst(0, x);
  void* const memories[] = {create(bdf_dense, x, context), create(bdf_klu, x, context), create(adams, x, context)};
  std::vector<double> saved;
  int method, saves;
  for (double relative, end, seconds; std::cin >> method >> relative >> end >> saves >> seconds; std::cout << std::endl) {
    for (int i = 0; i < dimension; i++) std::cin >> NV_Ith_S(absolute, i);
    CVodeSVtolerances(memories[method], relative, absolute);
    const auto wall = std::chrono::steady_clock::now();
    const std::clock_t cpu = std::clock();
    std::chrono::duration<double> elapsed;
    long solves = 0, steps;
    bool solved;
    do {
      solved = solve(memories[method], x, end, saves, saved);
      solves++;
      elapsed = std::chrono::steady_clock::now() - wall;
    } while (solved && elapsed.count() < seconds);
    if (!solved) continue;
    CVodeGetNumSteps(memories[method], &steps);
    std::printf("%.9g %.9g %ld", elapsed.count() / solves, double(std::clock() - cpu) / CLOCKS_PER_SEC / solves, steps);
    for (double value : saved) std::printf(" %.17g", value);
  }
}
