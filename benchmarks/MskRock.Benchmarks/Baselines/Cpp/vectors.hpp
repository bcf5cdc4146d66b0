// The widest vectors of the target processor, as GCC's vector types.
#pragma once
#include <cmath>
#include <cstdint>
#ifdef __AVX__
#include <immintrin.h>
#endif

#if defined(__AVX512F__)
constexpr int vector_bytes = 64;
#elif defined(__AVX__)
constexpr int vector_bytes = 32;
#else
constexpr int vector_bytes = 16;
#endif
constexpr int lanes = vector_bytes / sizeof(double);

typedef double Doubles __attribute__((vector_size(vector_bytes)));
typedef float Floats __attribute__((vector_size(vector_bytes)));
typedef std::int32_t Integers __attribute__((vector_size(vector_bytes)));
typedef std::uint32_t HalfWords __attribute__((vector_size(vector_bytes)));
typedef std::uint64_t Words __attribute__((vector_size(vector_bytes)));

#if defined(__AVX512F__)
inline Doubles root(Doubles x) { return _mm512_sqrt_pd(x); }
inline Floats root(Floats x) { return _mm512_sqrt_ps(x); }
inline Doubles larger(Doubles x, Doubles y) { return _mm512_max_pd(x, y); }
inline Doubles lower_half(Floats x) { return _mm512_cvtps_pd(_mm512_castps512_ps256(x)); }
inline Doubles upper_half(Floats x) { return _mm512_cvtps_pd(__m256(_mm512_extractf64x4_pd(__m512d(x), 1))); }
#elif defined(__AVX__)
inline Doubles root(Doubles x) { return _mm256_sqrt_pd(x); }
inline Floats root(Floats x) { return _mm256_sqrt_ps(x); }
inline Doubles larger(Doubles x, Doubles y) { return _mm256_max_pd(x, y); }
inline Doubles lower_half(Floats x) { return _mm256_cvtps_pd(_mm256_castps256_ps128(x)); }
inline Doubles upper_half(Floats x) { return _mm256_cvtps_pd(_mm256_extractf128_ps(x, 1)); }
#else
inline Doubles root(Doubles x) { return Doubles{std::sqrt(x[0]), std::sqrt(x[1])}; }
inline Floats root(Floats x) { return Floats{std::sqrt(x[0]), std::sqrt(x[1]), std::sqrt(x[2]), std::sqrt(x[3])}; }
inline Doubles larger(Doubles x, Doubles y) { return x > y ? x : y; }
inline Doubles lower_half(Floats x) { return Doubles{x[0], x[1]}; }
inline Doubles upper_half(Floats x) { return Doubles{x[2], x[3]}; }
#endif

// NaN if any lane is.
inline double largest_lane(Doubles x) {
  double largest = x[0];
  for (int lane = 1; lane < lanes; lane++) largest = x[lane] > largest || std::isnan(x[lane]) ? x[lane] : largest;
  return largest;
}
