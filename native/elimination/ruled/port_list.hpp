// The ports of a network, numbered in order of removal. Ends that no rule tells apart share one.
#pragma once

#include "elimination/ruled/recipe.hpp"

namespace ruled {

class PortList {
 public:
  struct Port {
    uint32_t vertex, place, end;  // `place` is the vertex's in the order, and `end` is any one
  };

  Numbers of_end;
  Numbers first, last;  // by vertex. The ports in its ring come last, in the ring's order.

  PortList(const Network& network, const Numbers& order)
      : of_end(network.vertex_of.size(), kUnset),
        first(network.vertices(), kUnset),
        last(network.vertices()) {
    Numbers of_label(of_end.size(), kUnset);
    ports_.reserve(of_end.size());
    for (uint32_t place = 0; place < order.size(); ++place) {
      const uint32_t v = order[place];
      if (first.at(v) != kUnset || order.size() != first.size())
        throw std::invalid_argument("an order holds every vertex once");
      first[v] = size();
      for (uint32_t end : network.rings[v]) of_end[end] = 0;
      for (uint32_t end : network.ends_at[v]) {
        if (of_end[end] != kUnset) continue;
        uint32_t& port =
            of_label.at(network.uses_labels[v] ? network.labels[end] : network.ends_at[v][0]);
        if (port == kUnset) port = size(), ports_.push_back({v, place, end});
        of_end[end] = port;
      }
      for (uint32_t end : network.rings[v]) of_end[end] = size(), ports_.push_back({v, place, end});
      last[v] = size() - 1;
    }
  }

  uint32_t size() const { return ports_.size(); }
  uint32_t count(uint32_t v) const { return last[v] + 1 - first[v]; }
  const Port& operator[](uint32_t port) const { return ports_[port]; }

  // Around a switch.
  uint32_t after(uint32_t port) const {
    return port == last[ports_[port].vertex] ? first[ports_[port].vertex] : port + 1;
  }
  uint32_t before(uint32_t port) const {
    return port == first[ports_[port].vertex] ? last[ports_[port].vertex] : port - 1;
  }

  // As in Corner.
  uint32_t allowed(const Network& network, uint32_t p, uint32_t q) const {
    const uint32_t a = ports_[p].end, b = ports_[q].end;
    return (network.bars(a, b) ? 0 : kLeaving) | (network.bars(b, a) ? 0 : kArriving);
  }

  TurnCost cost(const Network& network, uint32_t p, uint32_t q) const {
    return {network.cost(ports_[p].end, ports_[q].end), network.cost(ports_[q].end, ports_[p].end)};
  }

  std::shared_ptr<const Junction> junction(const Network& network, uint32_t v) const {
    const uint32_t ports = count(v), ring = network.rings[v].size(), outside = ports - ring;
    auto result = std::make_shared<Junction>();
    result->ports = ports, result->outside = outside;
    result->passes = network.ends_at[v].size() / 2;
    result->non_crossing = ring && !network.neighbours_only;
    for (uint32_t p = 0; p < ports; ++p)
      for (uint32_t q = 0; q < ports; ++q) {
        const uint32_t gap = p < q ? q - p : p - q;
        const bool apart = std::min(p, q) >= outside && gap != 1 && gap != ring - 1;
        result->allowed.push_back(
            apart && network.neighbours_only ? 0 : allowed(network, first[v] + p, first[v] + q));
        if (!network.costs.empty())
          result->costs.push_back(cost(network, first[v] + p, first[v] + q));
      }
    return result;
  }

 private:
  static constexpr uint32_t kUnset = UINT32_MAX;

  std::vector<Port> ports_;
};

}  // namespace ruled
