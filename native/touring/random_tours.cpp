// Uniform Eulerian cycles by random walks. A dart is 2 * edge, plus 1 if it runs backward.
//
// A digraph's cycle comes from a uniform arborescence, by the bijection of the BEST theorem. An
// undirected graph's comes from random pairings of edge ends, tried until they make one cycle. Each
// try costs O(m), and the expected number of tries is the inverse of that chance.
#include <nanobind/nanobind.h>
#include <nanobind/stl/array.h>

#include <cstring>
#include <numeric>
#include <vector>

#include "common/halt.hpp"
#include "common/random.hpp"

namespace nb = nanobind;

namespace {

using Darts = std::vector<uint32_t>;

// A connected Eulerian graph with at least one edge.
class Walker {
 public:
  // `tails` holds each dart's first vertex, as 32-bit integers.
  Walker(uint32_t n, nb::bytes tails, bool directed)
      : directed_(directed), tails_(tails.size() / 8 * 2), first_(n + 1) {
    if (tails_.empty()) throw std::invalid_argument("there are no edges");
    std::memcpy(tails_.data(), tails.c_str(), 4 * tails_.size());
    const size_t stride = directed ? 2 : 1;
    for (size_t dart = 0; dart < tails_.size(); dart += stride) ++first_.at(tails_[dart] + 1);
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
    exits_.resize(first_.back());
    Darts next = first_;
    for (size_t dart = 0; dart < tails_.size(); dart += stride) exits_[next[tails_[dart]]++] = dart;
  }

  // It starts with edge 0.
  Darts cycle(Random& random, const Halt& halt) const {
    return directed_ ? by_arborescence(random, halt) : by_rejection(random, halt);
  }

 private:
  uint32_t head(uint32_t dart) const { return tails_[dart ^ 1]; }

  // BEST's bijection. Wilson's loop-erased walks choose each vertex's last exit, and the other
  // exits are shuffled.
  Darts by_arborescence(Random& random, const Halt& halt) const {
    const uint32_t n = first_.size() - 1, root = tails_[0];
    Darts exits = exits_, last(n);
    std::vector<char> rooted(n);
    rooted[root] = true;
    for (uint32_t start = 0; start < n; ++start) {
      if (first_[start] == first_[start + 1]) continue;
      for (uint32_t v = start; !rooted[v]; v = head(exits[last[v]])) {
        halt.check();
        last[v] = first_[v] + random.below(first_[v + 1] - first_[v]);
      }
      for (uint32_t v = start; !rooted[v]; v = head(exits[last[v]])) rooted[v] = true;
    }
    for (uint32_t v = 0; v < n; ++v) {
      uint32_t begin = first_[v], end = first_[v + 1];
      if (begin == end) continue;
      if (v == root)
        ++begin;  // edge 0 stays first
      else
        std::swap(exits[last[v]], exits[--end]);
      for (; begin < end; ++begin)
        std::swap(exits[begin], exits[begin + random.below(end - begin)]);
    }
    Darts next = first_, tour(exits.size());
    uint32_t v = root;
    for (uint32_t& dart : tour) v = head(dart = exits.at(next[v]++));
    return tour;
  }

  // Pairs the edge ends at each vertex uniformly, as the walk needs them, and starts again if the
  // walk closes before it has used every edge.
  Darts by_rejection(Random& random, const Halt& halt) const {
    Darts exits = exits_, place(exits.size()), tour;
    Darts end(first_.begin() + 1, first_.end());
    for (uint32_t i = 0; i < exits.size(); ++i) place[exits[i]] = i;
    auto use = [&](uint32_t dart) {
      const uint32_t other = exits[--end[tails_[dart]]];
      std::swap(exits[place[dart]], exits[place[other]]);
      std::swap(place[dart], place[other]);
    };
    for (;;) {
      halt.check();
      // The first dart stays on offer: choosing it again closes the walk.
      for (uint32_t dart = 0; tour.empty() || dart != 0;) {
        tour.push_back(dart);
        if (dart != 0) use(dart);
        use(dart ^ 1);
        const uint32_t v = head(dart);
        if (end[v] == first_[v]) throw std::invalid_argument("a vertex has odd degree");
        dart = exits[first_[v] + random.below(end[v] - first_[v])];
      }
      if (2 * tour.size() == exits.size()) return tour;
      for (uint32_t dart : tour) end[head(dart)] = first_[head(dart) + 1];
      tour.clear();
    }
  }

  bool directed_;
  Darts tails_, first_, exits_;
};

}  // namespace

NB_MODULE(random_tours, m) {
  nb::class_<Walker>(m, "Walker")
      .def(nb::init<uint32_t, nb::bytes, bool>())
      .def("cycle", [](const Walker& self, Random::Seed seed, nb::bytearray flag) {
        const Halt halt(flag);
        Darts tour;
        {
          nb::gil_scoped_release release;
          Random random(seed);
          tour = self.cycle(random, halt);
        }
        return nb::bytes(tour.data(), 4 * tour.size());
      });
}
