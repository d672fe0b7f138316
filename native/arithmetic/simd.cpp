// Tells Python the widest instruction set that this processor supports.
#include <nanobind/nanobind.h>
#include <nanobind/stl/array.h>

#define KERNEL "arithmetic/field_probe.hpp"
#include "common/each_target.hpp"

NB_MODULE(simd, m) {
  m.def("widest", &widest_simd);
  m.def("probe_field", [](int64_t a, int64_t b, int64_t wide, int64_t prime, int level) {
    return DISPATCH(level, probe_field(a, b, wide, prime));
  });
}
