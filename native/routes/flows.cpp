// A cheapest flow, by successive shortest paths, in exact integers.
//
// Each vertex has a price, and no arc with room is cheaper than its ends' prices differ. So
// Dijkstra's search finds a cheapest way from a vertex with a surplus to one with a need. It stops
// at the first need, which in a street network is nearly always close by.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include <algorithm>
#include <cstdint>
#include <vector>

#include "common/halt.hpp"

namespace nb = nanobind;

namespace routes {

using Cost = __int128;
using Numbers = nb::ndarray<int64_t, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
using Arcs = nb::ndarray<const int64_t, nb::shape<-1, 5>, nb::c_contig, nb::device::cpu>;

// A price is the difference of two simple paths' costs, and a search adds up a few prices. So
// nothing overflows if the number of vertices times the greatest cost is below 2^122.
constexpr int kCostBits = 122;
constexpr int kLowBits = 62;

class Flow {
 public:
  Flow(const Arcs& arcs, const Numbers& surplus)
      : vertices_(surplus.shape(0)), first_(surplus.shape(0) + 1), place_(arcs.shape(0)) {
    const int64_t n = vertices_.size();
    const Cost dearest = (Cost{1} << kCostBits) / std::max<int64_t>(n, 1);
    for (int64_t v = 0; v < n; ++v) vertices_[v].surplus = surplus(v);
    for (size_t a = 0; a < place_.size(); ++a) {
      for (int side : {0, 1}) {
        if (arcs(a, side) < 0 || arcs(a, side) >= n) throw std::invalid_argument("no such vertex");
        ++first_[arcs(a, side)];
      }
    }
    for (int64_t v = 0; v < n; ++v) first_[v + 1] += first_[v];
    links_.resize(2 * place_.size());
    for (size_t a = 0; a < place_.size(); ++a) {
      const uint32_t tail = arcs(a, 0), head = arcs(a, 1);
      const Cost cost = Cost{arcs(a, 3)} * (Cost{1} << kLowBits) + arcs(a, 4);
      if (arcs(a, 2) < 0 || cost < 0 || cost >= dearest)
        throw std::invalid_argument("a capacity or a cost is out of range");
      const uint32_t out = --first_[tail], back = --first_[head];
      links_[out] = {cost, arcs(a, 2), head, back};
      links_[back] = {-cost, 0, tail, out};
      place_[a] = back;
    }
  }

  // False if some surplus has no way to a need.
  bool settle(const Halt& halt) {
    // In the order of a map, the last surpluses and the last needs would lie at opposite ends.
    std::vector<uint32_t> sources;
    for (uint32_t v = 0; v < vertices_.size(); ++v)
      if (vertices_[v].surplus > 0) sources.push_back(v);
    std::sort(sources.begin(), sources.end(),
              [](uint32_t u, uint32_t v) { return u * 2654435769u < v * 2654435769u; });
    for (uint32_t source : sources) {
      while (vertices_[source].surplus > 0) {
        halt.check();
        const int64_t sink = search(source);
        if (sink < 0) return false;
        send(source, sink);
      }
    }
    return true;
  }

  int64_t on_arc(size_t a) const { return links_[place_[a]].room; }

 private:
  struct Link {
    Cost cost;
    int64_t room;
    uint32_t head, twin;
  };
  struct Vertex {
    Cost price = 0, distance = 0;
    int64_t surplus = 0;
    uint64_t seen = 0;
    uint32_t via = 0;
  };
  struct Entry {
    Cost distance;
    uint32_t vertex;
    bool operator<(const Entry& other) const { return distance > other.distance; }
  };

  // The nearest vertex with a need, or -1. The way there is left in `via`.
  int64_t search(uint32_t source) {
    ++round_;
    heap_.clear();
    reached_.assign(1, source);
    vertices_[source].distance = 0;
    vertices_[source].seen = round_;
    Cost level = 0;
    for (size_t next = 0; next < reached_.size() || refill(); ++next) {
      const uint32_t u = reached_[next];
      level = vertices_[u].distance;
      if (vertices_[u].surplus < 0) {
        for (uint32_t v : reached_) vertices_[v].price += vertices_[v].distance - level;
        return u;
      }
      const Cost base = level + vertices_[u].price;
      for (uint32_t at = first_[u]; at < first_[u + 1]; ++at) {
        const Link& link = links_[at];
        if (!link.room) continue;
        Vertex& head = vertices_[link.head];
        const Cost distance = base + link.cost - head.price;
        if (head.seen == round_ && head.distance <= distance) continue;
        head.distance = distance;
        head.seen = round_;
        head.via = at;
        // Most links cost just what the prices differ by, and those need no heap.
        if (distance == level) {
          reached_.push_back(link.head);
        } else {
          heap_.push_back({distance, link.head});
          std::push_heap(heap_.begin(), heap_.end());
        }
      }
    }
    return -1;
  }

  // Moves the nearest vertex from the heap to those reached, if there is one.
  bool refill() {
    while (!heap_.empty()) {
      std::pop_heap(heap_.begin(), heap_.end());
      const Entry entry = heap_.back();
      heap_.pop_back();
      if (entry.distance == vertices_[entry.vertex].distance) {
        reached_.push_back(entry.vertex);
        return true;
      }
    }
    return false;
  }

  void send(uint32_t source, uint32_t sink) {
    const auto before = [&](uint32_t v) { return links_[links_[vertices_[v].via].twin].head; };
    int64_t amount = std::min(vertices_[source].surplus, -vertices_[sink].surplus);
    for (uint32_t v = sink; v != source; v = before(v))
      amount = std::min(amount, links_[vertices_[v].via].room);
    for (uint32_t v = sink; v != source; v = before(v)) {
      Link& link = links_[vertices_[v].via];
      link.room -= amount;
      links_[link.twin].room += amount;
    }
    vertices_[source].surplus -= amount;
    vertices_[sink].surplus += amount;
  }

  std::vector<Vertex> vertices_;
  std::vector<Link> links_;
  std::vector<uint32_t> first_, place_, reached_;
  std::vector<Entry> heap_;
  uint64_t round_ = 0;
};

}  // namespace routes

NB_MODULE(flows, m) {
  using namespace routes;
  m.attr("COST_BITS") = kCostBits;
  m.attr("LOW_BITS") = kLowBits;
  m.def("cheapest", [](Arcs arcs, Numbers surplus, Numbers flows, nb::bytearray flag) {
    if (flows.shape(0) != arcs.shape(0) || (arcs.shape(0) | surplus.shape(0)) >> 31)
      throw std::invalid_argument("the sizes do not fit");
    const Halt halt(flag);
    nb::gil_scoped_release release;
    Flow flow(arcs, surplus);
    if (!flow.settle(halt)) return false;
    for (size_t a = 0; a < arcs.shape(0); ++a) flows(a) = flow.on_arc(a);
    return true;
  });
}
