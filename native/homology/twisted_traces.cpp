// Traces of powers of twisted matrices, and their Fourier transform, modulo primes.
// The formulas and their bounds are in homology/trace_residues.py.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <cstdint>
#include <vector>

#include "common/halt.hpp"
#include "homology/twisted_traces/fourier.hpp"

namespace nb = nanobind;

using Twists = nb::ndarray<const int32_t, nb::ndim<2>, nb::c_contig, nb::device::cpu>;
using Residues = nb::ndarray<int64_t, nb::ndim<2>, nb::c_contig, nb::device::cpu>;
using Line = nb::ndarray<int64_t, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

enum Way : int { kExactHalves, kHalves, kWhole, kNewton };

struct TwistedTraces {
  struct Step {
    uint32_t to;
    uint32_t phase;  // 0 if untwisted; 2i + 1 along twisted edge i, and 2i + 2 against it
  };
  std::vector<std::vector<Step>> steps_from;
  std::vector<double> recoil;  // the diagonal of Q: degree - 1 for circuits, and otherwise 0
  size_t twisted;
  int64_t modulus;
  uint64_t length;
  bool circuits;
  int way;
  int64_t surplus;  // what the factor (1 - u^2)^(m - n) adds to a trace
  std::vector<int64_t> primes, roots;

  TwistedTraces(uint32_t n, const std::vector<std::pair<uint32_t, uint32_t>>& ends,
                const std::vector<uint32_t>& edges, int64_t modulus, uint64_t length, bool circuits,
                int way, std::vector<int64_t> primes, std::vector<int64_t> roots)
      : steps_from(n),
        twisted(edges.size()),
        modulus(modulus),
        length(length),
        circuits(circuits),
        way(way),
        surplus(circuits && length % 2 == 0 ? 2 * (int64_t(ends.size()) - n) : 0),
        primes(std::move(primes)),
        roots(std::move(roots)) {
    if (this->primes.size() != this->roots.size()) throw std::invalid_argument("a root per prime");
    if (way <= kHalves && modulus != 2) throw std::invalid_argument("half walks need modulus 2");
    std::vector<uint32_t> phase(ends.size());
    for (size_t i = 0; i < twisted; ++i) phase.at(edges[i]) = 2 * i + 1;
    for (size_t e = 0; e < ends.size(); ++e) {
      steps_from.at(ends[e].first).push_back({ends[e].second, phase[e]});
      steps_from.at(ends[e].second).push_back({ends[e].first, phase[e] ? phase[e] + 1 : 0});
    }
    for (const auto& steps : steps_from) recoil.push_back(circuits ? steps.size() - 1.0 : 0.0);
  }

  // The size of the matrix whose power is taken.
  size_t order() const { return steps_from.size() * (circuits ? 2 : 1); }
};

#define KERNEL "homology/twisted_traces/powers.hpp"
#include "common/each_target.hpp"

NB_MODULE(twisted_traces, m) {
  m.attr("EXACT_HALVES") = int{kExactHalves};
  m.attr("HALVES") = int{kHalves};
  m.attr("WHOLE") = int{kWhole};
  m.attr("NEWTON") = int{kNewton};
  nb::class_<TwistedTraces>(m, "TwistedTraces")
      .def(nb::init<uint32_t, const std::vector<std::pair<uint32_t, uint32_t>>&,
                    const std::vector<uint32_t>&, int64_t, uint64_t, bool, int,
                    std::vector<int64_t>, std::vector<int64_t>>())
      .def(
          "evaluate",
          [](const TwistedTraces& self, Twists twists, Residues out, int level,
             nb::bytearray flag) {
            if (twists.shape(1) != self.twisted || out.shape(0) != self.primes.size() ||
                out.shape(1) != twists.shape(0))
              throw std::invalid_argument("the arrays do not fit the problem");
            const Halt halt(flag);
            nb::gil_scoped_release release;
            DISPATCH(level, evaluate(self, twists.data(), twists.shape(0), out.data(), halt));
          },
          nb::arg(), nb::arg().noconvert(), nb::arg(), nb::arg());
  m.def(
      "inverse_transform",
      [](Line values, uint64_t modulus, int digits, uint64_t prime, uint64_t root,
         nb::bytearray flag) {
        const Halt halt(flag);
        nb::gil_scoped_release release;
        inverse_transform(reinterpret_cast<uint64_t*>(values.data()), values.size(), modulus,
                          digits, prime, root, halt);
      },
      nb::arg().noconvert(), nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg());
}
