// Searches for a cheap order of elimination. engines/elimination/order.py decides for how long.
#include <nanobind/nanobind.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "elimination/orders/anneal.hpp"
#include "elimination/orders/bisect.hpp"
#include "elimination/orders/least_fill.hpp"
#include "elimination/orders/sweep.hpp"

namespace nb = nanobind;

namespace {

using Ends = std::vector<std::pair<uint32_t, uint32_t>>;

Network network_of(uint32_t n, const Ends& ends) {
  std::vector<std::vector<uint32_t>> around(n);
  for (const auto& [u, v] : ends) {
    around.at(u).push_back(v);
    around.at(v).push_back(u);
  }
  Network network{std::vector<Links>(n), {}, {}};
  for (uint32_t v = 0; v < n; ++v) {
    network.degrees.push_back(around[v].size());
    network.log_pairings.push_back(log_pairings(around[v].size()));
    std::sort(around[v].begin(), around[v].end());
    Links& links = network.neighbours[v];
    for (uint32_t w : around[v]) {
      if (w == v) continue;
      if (links.empty() || links.back().vertex != w) links.push_back({w, 0});
      ++links.back().edges;
    }
  }
  return network;
}

// Keeps the best tree that any of the searches has found, for a connected graph.
struct Search {
  Search(uint32_t n, const Ends& ends, bool frugal, bool ranking, bool loopless,
         double log_per_edge)
      : network(network_of(n, ends)), predictor(network, frugal, ranking, loopless, log_per_edge) {}
  Search(const Search&) = delete;

  Network network;
  Predictor predictor;
  Tree best;

  void offer(Tree tree) {
    if (tree.seconds < best.seconds) best = std::move(tree);
  }
};

}  // namespace

NB_MODULE(orders, m) {
  const nb::call_guard<nb::gil_scoped_release> released;
  m.attr("RANKED_HANDICAP") = kRankedHandicap;
  m.def("predicted_states", [](const std::vector<uint32_t>& degrees) {
    return StateModel().states(1, [&] { return degrees; });
  });
  nb::class_<Search>(m, "Search")
      .def(nb::init<uint32_t, const Ends&, bool, bool, bool, double>())
      .def_prop_ro("seconds", [](const Search& self) { return self.best.seconds; })
      .def_prop_ro("spent", [](const Search& self) { return self.predictor.work * 1e-9; })
      .def(
          "follow",
          [](Search& self, const std::vector<uint32_t>& order) {
            std::vector<char> seen(self.network.neighbours.size());
            for (uint32_t v : order)
              if (seen.at(v)++ || order.size() != seen.size())
                throw std::invalid_argument("an order holds every vertex once");
            self.offer(follow(self.network, self.predictor, order));
          },
          released)
      .def(
          "least_fill",
          [](Search& self, uint64_t seed) {
            self.offer(LeastFill(self.network, self.predictor, seed).run(self.best.seconds));
          },
          released)
      .def(
          "sweep",
          [](Search& self, uint64_t seed, size_t width) {
            const uint32_t start = scramble(seed) % self.network.neighbours.size();
            SweepSearch search(self.network, self.predictor);
            self.offer(search.from_vertex(start, width + !width, 100 * self.best.seconds));
          },
          released)
      .def(
          "sweep_through_middle",
          [](Search& self, uint64_t seed, size_t width) {
            const auto half = bisect(self.network, self.predictor, seed, 100 + 20 * width);
            SweepSearch search(self.network, self.predictor);
            self.offer(search.through(half, width + !width, 100 * self.best.seconds));
          },
          released)
      .def(
          "anneal",
          [](Search& self, uint64_t seed, double seconds, double temperature) {
            if (self.best.nodes.empty()) return;
            self.offer(Annealer(self.best, self.predictor, seed).run(seconds * 1e9, temperature));
          },
          released)
      .def("is_depth_first",
           [](const Search& self, const std::vector<uint32_t>& order) {
             return self.best.is_depth_first(order);
           })
      .def_prop_ro("order", [](const Search& self) { return self.best.order(); })
      .def("stages", [](const Search& self, const std::vector<uint32_t>& order) {
        nb::list stages;
        for (uint32_t v : order) {
          const Node& node = self.best.nodes.at(v);
          const Prediction& table = node.table;
          stages.append(
              nb::make_tuple(v, node.children.size(), table.joined_states, table.states,
                             table.record_bytes(), table.hashed_seconds, table.boundary.size(),
                             table.all_states, table.ranked.streams, table.ranked.smaller,
                             table.ranked.listing, table.ranked.walking, table.ranked.per_lane));
        }
        return stages;
      });
}
