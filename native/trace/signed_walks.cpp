// The sum over sign twists of (-1)^(twisted edges) * P(A)[source, target], modulo primes.
// The formula, its cost and its bounds are in engines/trace/signed.py.
#include <nanobind/nanobind.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

#include "common/halt.hpp"

namespace nb = nanobind;

// Python counts in terms of 128 twists, whatever the vector width.
constexpr int kTermBits = 7;

struct Arc {
  uint32_t from;
  int bit;  // the bit of the twist that negates this arc, or -1
};

// A walk from one vertex. After s steps it is zero beyond distance s and, on a bipartite
// graph, on one whole side; those vertices are skipped.
struct Walk {
  uint32_t start;
  int steps;
  std::array<std::vector<uint32_t>, 2> by_distance;  // for even and odd steps
  std::vector<uint32_t> reach;                       // how many of them step s touches
};

struct SignedWalks {
  std::vector<std::vector<Arc>> arcs_into;
  std::array<Walk, 2> walks;
  std::vector<std::pair<uint32_t, uint32_t>> twisted_ends;  // by bit
  int bits;
  int recoil;                                // the c of D_(k+1) = x D_k - c D_(k-1)
  int short_steps, int_steps, double_steps;  // the last step that each width holds unreduced
  std::vector<int64_t> primes;

  SignedWalks(uint32_t n, const std::vector<std::pair<uint32_t, uint32_t>>& ends,
              const std::vector<uint32_t>& twisted, uint32_t source, uint32_t target, int length,
              int recoil, std::array<int, 3> last_steps, std::vector<int64_t> primes)
      : arcs_into(n),
        bits(twisted.size()),
        recoil(recoil),
        short_steps(last_steps[0]),
        int_steps(last_steps[1]),
        double_steps(last_steps[2]),
        primes(std::move(primes)) {
    if (bits > 63) throw std::invalid_argument("more than 63 twisted edges");
    std::vector<int> bit_of(ends.size(), -1);
    for (int bit = 0; bit < bits; ++bit) {
      bit_of.at(twisted[bit]) = bit;
      twisted_ends.push_back(ends[twisted[bit]]);
    }
    for (size_t e = 0; e < ends.size(); ++e) {
      arcs_into.at(ends[e].first).push_back({ends[e].second, bit_of[e]});
      arcs_into.at(ends[e].second).push_back({ends[e].first, bit_of[e]});
    }
    walks = {walk_from(source, length / 2), walk_from(target, length - length / 2)};
  }

  // Where the first walk can end.
  const std::vector<uint32_t>& meeting() const { return walks[0].by_distance[walks[0].steps & 1]; }

  Walk walk_from(uint32_t start, int steps) const {
    Walk walk{start, steps, {}, {1}};
    std::array<std::vector<char>, 2> seen;
    seen.fill(std::vector<char>(arcs_into.size()));
    seen[0].at(start) = true;
    walk.by_distance[0] = {start};
    std::array<size_t, 2> expanded{};
    for (int step = 1; step <= steps; ++step) {
      const int now = step & 1, before = now ^ 1;
      for (; expanded[before] < walk.by_distance[before].size(); ++expanded[before])
        for (const Arc& arc : arcs_into[walk.by_distance[before][expanded[before]]])
          if (!seen[now][arc.from]) {
            seen[now][arc.from] = true;
            walk.by_distance[now].push_back(arc.from);
          }
      walk.reach.push_back(walk.by_distance[now].size());
    }
    return walk;
  }
};

#define KERNEL "trace/block_sum.hpp"
#include "common/each_target.hpp"

NB_MODULE(signed_walks, m) {
  m.attr("TERM_BITS") = kTermBits;
  nb::class_<SignedWalks>(m, "SignedWalks")
      .def(nb::init<uint32_t, const std::vector<std::pair<uint32_t, uint32_t>>&,
                    const std::vector<uint32_t>&, uint32_t, uint32_t, int, int, std::array<int, 3>,
                    std::vector<int64_t>>())
      .def("sum_terms", [](const SignedWalks& self, uint64_t start, uint64_t stop, int level,
                           nb::bytearray flag) {
        const Halt halt(flag);
        nb::gil_scoped_release release;
        return DISPATCH(level, sum_terms(self, start, stop, halt));
      });
}
