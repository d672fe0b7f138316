// Arborescences of a strongly connected digraph, by sparse elimination of its Laplacian.
// The method and its bounds are in engines/best/arborescences.py.
#include <nanobind/nanobind.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "best/pattern.hpp"

#define KERNEL "best/eliminate.hpp"
#include "common/each_target.hpp"

namespace nb = nanobind;

NB_MODULE(arborescences, m) {
  nb::class_<Pattern>(m, "Pattern")
      .def("__init__",
           [](Pattern* self, uint32_t n,
              const std::vector<std::tuple<uint32_t, uint32_t, uint64_t>>& weighted, double effort,
              nb::bytearray flag) {
             const Halt halt(flag);
             nb::gil_scoped_release release;
             std::vector<std::vector<WeightedArc>> arcs(n);
             for (const auto& [tail, head, weight] : weighted) {
               if (head >= n || head == tail || weight >> 52)
                 throw std::invalid_argument("an arc is a loop, or out of range");
               arcs.at(tail).push_back({head, static_cast<double>(weight)});
             }
             new (self) Pattern(MarkowitzOrder(arcs, effort, halt).pattern(arcs));
           })
      .def_ro("updates", &Pattern::updates)
      .def_ro("entries", &Pattern::entries)
      .def("residues",
           [](const Pattern& self, const std::vector<int64_t>& primes, int level,
              nb::bytearray flag) {
             const Halt halt(flag);
             nb::gil_scoped_release release;
             return DISPATCH(level, determinant_residues(self, primes, halt));
           })
      .def("log2", [](const Pattern& self, int level, nb::bytearray flag) {
        const Halt halt(flag);
        nb::gil_scoped_release release;
        return DISPATCH(level, log2_determinant(self, halt));
      });
}
