// The signed sum over twists of the walks that turn rules allow, modulo primes.
// The formula, its cost and its bounds are in engines/trace/ruled.py.
#include <nanobind/nanobind.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <cstdint>
#include <vector>

#include "common/halt.hpp"

namespace nb = nanobind;

// Python counts in terms of 128 twists, whatever the vector width.
constexpr int kTermBits = 7;

struct MaskedWalks {
  // An edge in one direction: the port that it leaves by, the port that it arrives by, and the
  // bit of the twist that negates it, or -1.
  using Dart = std::tuple<uint32_t, uint32_t, int>;

  std::vector<std::vector<uint32_t>> feeders;  // by port: the ports whose arrivals may leave by it
  std::vector<Dart> firsts, darts;
  int length, bits;
  std::vector<int64_t> primes;

  MaskedWalks(std::vector<std::vector<uint32_t>> feeders, std::vector<Dart> firsts,
              std::vector<Dart> darts, int length, int bits, std::vector<int64_t> primes)
      : feeders(std::move(feeders)),
        firsts(std::move(firsts)),
        darts(std::move(darts)),
        length(length),
        bits(bits),
        primes(std::move(primes)) {
    bool valid = 0 <= bits && bits <= 63;
    for (const auto& ports : this->feeders)
      for (uint32_t port : ports) valid &= port < this->feeders.size();
    for (const auto* list : {&this->firsts, &this->darts})
      for (const auto& [from, to, bit] : *list)
        valid &= std::max(from, to) < this->feeders.size() && bit < bits;
    if (!valid) throw std::invalid_argument("a port or a bit is out of range");
  }
};

#define KERNEL "trace/masked_sum.hpp"
#include "common/each_target.hpp"

NB_MODULE(masked_walks, m) {
  m.attr("TERM_BITS") = kTermBits;
  using Darts = std::vector<MaskedWalks::Dart>;
  nb::class_<MaskedWalks>(m, "MaskedWalks")
      .def(nb::init<std::vector<std::vector<uint32_t>>, Darts, Darts, int, int,
                    std::vector<int64_t>>())
      .def("sum_terms", [](const MaskedWalks& self, uint64_t start, uint64_t stop, int level,
                           nb::bytearray flag) {
        const Halt halt(flag);
        nb::gil_scoped_release release;
        return DISPATCH(level, sum_terms(self, start, stop, halt));
      });
}
