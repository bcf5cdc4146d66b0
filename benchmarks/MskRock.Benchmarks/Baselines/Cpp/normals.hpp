// A stream of xoshiro256+ on each lane, under the Box–Muller transform in single precision.
#pragma once
#include <random>

#include "vectors.hpp"

class Normals {
 public:
  // What a count of vectors must be a multiple of.
  static constexpr int block = 4;

  Normals() {
    std::mt19937_64 seeder(1);
    for (Words* word : {&a, &b, &c, &d})
      for (int lane = 0; lane < lanes; lane++) (*word)[lane] = seeder();
  }

  void fill(Doubles* __restrict normals, int count, float deviation) {
    for (int i = 0; i < count; i += block) {
      const Floats uniform = __builtin_convertvector(Integers(next() >> 1 | 1), Floats) * 0x1p-31f;
      const Floats radius = deviation * root(-2 * logarithm(uniform));

      // Angles within ±π/4 need no reduction. Two doublings spread them over the circle.
      const Floats angle = __builtin_convertvector(Integers(next()), Floats) * float(0x1p-31 * M_PI / 4), square = angle * angle;
      const Floats sine = angle * (1 + square * (-1.f / 6 + square * (1.f / 120 + square * (-1.f / 5040 + square * (1.f / 362880)))));
      const Floats cosine = 1 + square * (-1.f / 2 + square * (1.f / 24 + square * (-1.f / 720 + square * (1.f / 40320))));
      const Floats sine2 = 2 * sine * cosine, cosine2 = 1 - 2 * sine * sine;
      const Floats x = radius * (1 - 2 * sine2 * sine2), y = radius * (2 * sine2 * cosine2);
      normals[i] = lower_half(x);
      normals[i + 1] = upper_half(x);
      normals[i + 2] = lower_half(y);
      normals[i + 3] = upper_half(y);
    }
  }

 private:
  Words a, b, c, d;

  HalfWords next() {
    const Words bits = a + d, shifted = b << 17;
    c ^= a;
    d ^= b;
    b ^= c;
    a ^= d;
    c ^= shifted;
    d = d << 45 | d >> 19;
    return HalfWords(bits);
  }

  // With x = 2^e·m and m between √½ and √2, the series of 2·artanh((m − 1)/(m + 1)) needs four terms.
  static Floats logarithm(Floats x) {
    constexpr int bits_of_root_half = 0x3f3504f3;
    const Integers exponent = (Integers(x) - bits_of_root_half) >> 23;
    const Floats m = Floats(Integers(x) - (exponent << 23)), z = (m - 1) / (m + 1), square = z * z;
    const Floats series = z * (2 + square * (2.f / 3 + square * (2.f / 5 + square * (2.f / 7))));
    return __builtin_convertvector(exponent, Floats) * float(M_LN2) + series;
  }
};
