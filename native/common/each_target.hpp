// Compiles the file named by KERNEL once per instruction set, each in its own namespace.
// Include every other header first: code first seen in here would inherit a wider target.
#include "common/simd.hpp"

namespace portable {
#define LANES 2
#include "common/lanes.hpp"
#include KERNEL
#undef LANES
}  // namespace portable

#if defined(__x86_64__)
#if defined(__clang__)
#pragma clang attribute push(__attribute__((target("avx2,fma"))), apply_to = function)
#else
#pragma GCC push_options
#pragma GCC target("avx2,fma")
#endif
namespace avx2 {
#define LANES 4
#include "common/lanes.hpp"
#include KERNEL
#undef LANES
}  // namespace avx2

#if defined(__clang__)
#pragma clang attribute pop
#pragma clang attribute push(__attribute__((target("avx512f,avx512bw,avx2,fma"))), \
                             apply_to = function)
#else
#pragma GCC target("avx512f,avx512bw,avx2,fma")
#endif
namespace avx512 {
#define LANES 8
#include "common/lanes.hpp"
#include KERNEL
#undef LANES
}  // namespace avx512

#if defined(__clang__)
#pragma clang attribute pop
#else
#pragma GCC pop_options
#endif
#endif
