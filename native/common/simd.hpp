// The instruction sets that a kernel is compiled for, and the choice among them at run time.
#pragma once

#include <cmath>
#include <cstdint>
#include <stdexcept>

#if defined(__x86_64__)
#include <immintrin.h>
#endif

enum Simd : int { kPortable = 0, kAvx2 = 1, kAvx512 = 2 };

inline int widest_simd() {
#if defined(__x86_64__)
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) return kPortable;
  return __builtin_cpu_supports("avx512bw") ? kAvx512 : kAvx2;
#else
  return kPortable;
#endif
}

inline int checked_simd(int level) {
  if (level < kPortable || level > widest_simd())
    throw std::invalid_argument("this processor lacks the requested instruction set");
  return level;
}

// Calls a function that each_target.hpp compiled, in its version for `level`.
#if defined(__x86_64__)
#define DISPATCH(level, ...)                            \
  (checked_simd(level) == kAvx512 ? avx512::__VA_ARGS__ \
   : (level) == kAvx2             ? avx2::__VA_ARGS__   \
                                  : portable::__VA_ARGS__)
#else
#define DISPATCH(level, ...) (checked_simd(level), portable::__VA_ARGS__)
#endif
