// The boundary vertices of a ranked table, and its states in the order that shapes.hpp defines.
#pragma once

#include "elimination/ports.hpp"
#include "elimination/ranked/shapes.hpp"

// Each vertex with its cut edges, in order of removal.
using Cut = std::vector<std::pair<Port, uint32_t>>;

struct Frontier {
  std::vector<Port> ports;  // by slot
  Degrees degrees{};

  explicit Frontier(const Cut& cut) {
    uint32_t ends = 0;
    for (const auto& [port, edges] : cut) {
      if (ports.size() == kSlots || edges < 1 || edges > kMostEnds)
        throw std::invalid_argument("that boundary is too large for a ranked table");
      degrees[ports.size()] = edges;
      ports.push_back(port);
      ends += edges;
    }
    if (ends % 2) throw std::invalid_argument("a boundary has an even number of ends");
  }

  int slot_of(Port port) const {
    const auto found = std::find(ports.begin(), ports.end(), port);
    if (found == ports.end()) throw std::invalid_argument("a path ends off the boundary");
    return found - ports.begin();
  }

  Boundary boundary() const {
    Boundary result;
    for (size_t slot = 0; slot < ports.size(); ++slot) result[ports[slot]] = degrees[slot];
    return result;
  }

  // Calls visit(paths) for each state. As in a hashed table, its loops are left out.
  template <class Visit>
  void each_state(Visit visit) const {
    State paths;
    complete(degrees, paths, visit);
  }

 private:
  template <class Visit>
  void complete(const Degrees& left, State& paths, Visit& visit) const {
    if (first_slot(left) == kSlots) return visit(paths);
    const size_t before = paths.size();
    Row row(left);
    do {
      for (size_t v = row.slot + 1; v < ports.size(); ++v)
        if (row.taken[v]) paths.emplace_back(ports[row.slot], ports[v], row.taken[v]);
      complete(row.left, paths, visit);
      paths.resize(before);
    } while (row.next());
  }
};
