// The dense sum at values that come in opposite pairs. See engines/dense/even/.
#include <nanobind/nanobind.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <tuple>
#include <utility>

#include "dense/even/flips.hpp"
#include "dense/even/survey.hpp"
#include "dense/table_cache.hpp"

namespace nb = nanobind;

constexpr uint64_t kTabulatedPowers = 64;

struct EvenSearch {
  Layout layout;
  Stabilizer group;

  EvenSearch(const std::vector<std::array<uint32_t, 4>>& rules,
             const std::vector<std::array<uint32_t, 3>>& cells,
             std::vector<std::vector<uint32_t>> edges, uint32_t axes_in_ring,
             const std::vector<std::vector<CellMap>>& cosets)
      : layout(rules, cells, std::move(edges), axes_in_ring), group(layout, cosets) {}
};

struct EvenSum : EvenSearch {
  std::vector<int64_t> primes;
  std::vector<std::vector<int64_t>> values;   // by prime, then by axis
  std::vector<std::vector<int64_t>> weights;  // by prime, then by rule and axis
  TableCache tables;

  EvenSum(const EvenSearch& search, std::vector<int64_t> primes,
          std::vector<std::vector<int64_t>> values, std::vector<std::vector<int64_t>> weights)
      : EvenSearch(search),
        primes(std::move(primes)),
        values(std::move(values)),
        weights(std::move(weights)) {}
};

// The sum modulo each prime, and the ledger's total.
using Sums = std::pair<std::vector<int64_t>, uint64_t>;

#define KERNEL "dense/even/term_sum.hpp"
#include "common/each_target.hpp"

NB_MODULE(even_terms, m) {
  m.attr("MOST_CELLS") = kMostCells;
  m.attr("MOST_PLACES") = kMostPlaces;
  m.attr("TABULATED_POWERS") = kTabulatedPowers;
  m.attr("LEDGER_MODULUS") = Ledger::kModulus;
  nb::class_<EvenSearch>(m, "EvenSearch")
      .def(nb::init<const std::vector<std::array<uint32_t, 4>>&,
                    const std::vector<std::array<uint32_t, 3>>&, std::vector<std::vector<uint32_t>>,
                    uint32_t, const std::vector<std::vector<CellMap>>&>())
      .def("survey",
           [](const EvenSearch& self, uint64_t sample, nb::bytearray flag) {
             const Survey found(self.layout, self.group, sample, Halt(flag));
             return std::tuple(found.widths, found.nodes, found.work, found.died_out);
           })
      .def("work", [](const EvenSearch& self, const std::vector<uint32_t>& depths, uint64_t start,
                      uint64_t stop, nb::bytearray flag) {
        Share share(depths, start, stop);
        return Work(self.layout, self.group, share, Halt(flag)).times(1);
      });
  m.def("lanes_per_prime", [](size_t axes, size_t primes, size_t width) {
    return 1 << Lanes::best_bits(axes, primes, width);
  });
  nb::class_<EvenSum>(m, "EvenSum")
      .def(nb::init<const EvenSearch&, std::vector<int64_t>, std::vector<std::vector<int64_t>>,
                    std::vector<std::vector<int64_t>>>())
      .def("sum_terms", [](EvenSum& self, const std::vector<uint32_t>& depths, uint64_t start,
                           uint64_t stop, int level, nb::bytearray flag) {
        const Halt halt(flag);
        nb::gil_scoped_release release;
        Share share(depths, start, stop);
        return DISPATCH(level, sum_terms(self, share, halt));
      });
}
