// What every run of the particle filter shares: the cells of a particle that each vertex's removal
// touches, and the look-ahead (outlook.hpp) for each stretch of the sweep.
#pragma once

#include <algorithm>
#include <stdexcept>
#include <vector>

#include "common/halt.hpp"
#include "touring/particles/fronts.hpp"
#include "touring/particles/outlook.hpp"

// A particle is an array of cells. A cut edge's cell names the cut edge at the other end of its
// path, and a boundary vertex's cell counts its ends that are not yet part of a loop.
constexpr Cell kUnset = UINT32_MAX;

struct Removal {
  Cell own;
  std::vector<Cell> arriving;
  std::vector<uint32_t> earlier;                 // where each arriving edge comes from, in order
  std::vector<std::pair<Cell, Cell>> leaving;    // a cut edge, and its vertex
  std::vector<std::pair<Cell, Cell>> appearing;  // a vertex, and its degree
};

class Schedule {
 public:
  // For a connected loopless graph whose vertices are numbered in the order of their removal.
  Schedule(uint32_t n, const std::vector<std::pair<uint32_t, uint32_t>>& ends, size_t stretch)
      : stretch(stretch), removals_(n), later_(n) {
    std::vector<Cell> degrees(n), vertex_cells(n, kUnset), free, freed;
    for (const auto& [u, v] : ends) {
      if (u == v) throw std::invalid_argument("a loop");
      ++degrees.at(u), ++degrees.at(v);
      later_[std::min(u, v)].push_back(std::max(u, v));
    }
    auto allocate = [&] {
      if (free.empty()) return cells++;
      const Cell cell = free.back();
      free.pop_back();
      return cell;
    };
    size_t boundary = 0;
    for (uint32_t v = 0; v < n; ++v) {
      if (v % stretch == 0) {
        free.insert(free.end(), freed.begin(), freed.end());
        freed.clear();
      }
      Removal& removal = removals_[v];
      for (uint32_t w : later_[v]) {
        if (vertex_cells[w] == kUnset)
          removal.appearing.push_back({vertex_cells[w] = allocate(), degrees[w]});
        removal.leaving.push_back({allocate(), vertex_cells[w]});
        removals_[w].arriving.push_back(removal.leaving.back().first);
        removals_[w].earlier.push_back(v);
      }
      removal.own = vertex_cells[v];
      freed.insert(freed.end(), removal.arriving.begin(), removal.arriving.end());
      if (removal.own != kUnset) freed.push_back(removal.own), --boundary;
      most_ends_ = std::max(most_ends_, degrees[v]);
      boundary += removal.appearing.size();
      most_terminals = std::max(most_terminals, boundary + stretch);
      network_work += 6.0 / stretch * (boundary + stretch) * (boundary + stretch);
    }
  }

  // Vertices between two chances to resample. A cell is not reused within such a stretch.
  const size_t stretch;
  Cell cells = 0;
  size_t most_terminals = 0;
  double network_work = 0;  // the operations that look_ahead takes
  double outlook_work = 0;  // the operations that it adds to each particle

  // Finds the outlooks, from the last stretch back, and says whether every stretch could have one.
  // Each vertex but the last must have a later neighbour, so that the network is connected.
  bool look_ahead(const Halt& halt) {
    const size_t n = removals_.size();
    for (size_t v = 0; v + 1 < n; ++v)
      if (later_[v].empty()) throw std::invalid_argument("the remaining graph falls apart");
    Network network(n, most_terminals);
    outlooks_.assign((n + stretch - 1) / stretch, {});
    outlook_work = 0;
    bool complete = true;
    for (size_t at = outlooks_.size(); at-- > 0;) {
      halt.check();
      const size_t first = at * stretch, last = std::min(n, first + stretch);
      for (size_t v = last; v-- > first;) {
        network.add_terminal(v);
        for (uint32_t w : later_[v]) network.add_edge(v, w);
      }
      const Fronts fronts = network.fronts();
      if (fronts.count > kMostFronts)
        complete = false;
      else if (fronts.count > 1)
        outlooks_[at] = outlook(first, last, network.terminals(), fronts);
      for (uint32_t v : std::vector<uint32_t>(network.terminals()))
        if (removals_[v].earlier.empty() || removals_[v].earlier[0] >= first)
          network.drop_terminal(v);
    }
    return complete;
  }

  const Outlook* outlook_from(size_t first) const {
    return outlooks_.empty() ? nullptr : &outlooks_[first / stretch];
  }

 protected:
  std::vector<Removal> removals_;
  std::vector<std::vector<uint32_t>> later_;  // where each leaving edge goes
  Cell most_ends_ = 0;

 private:
  Outlook outlook(size_t first, size_t last, const std::vector<uint32_t>& terminals,
                  const Fronts& fronts) {
    Outlook result{fronts.count, fronts.conductance, {}, {}, std::vector<Front>(stretch)};
    std::vector<std::vector<Cell>> at_start(fronts.count);
    for (size_t i = 0; i < terminals.size(); ++i) {
      const Front front = fronts.of_terminal[i];
      const Removal& removal = removals_[terminals[i]];
      if (terminals[i] < last) result.homes[terminals[i] - first] = front;
      for (size_t j = 0; j < removal.earlier.size() && removal.earlier[j] < last; ++j) {
        result.sides.push_back({removal.arriving[j], front});
        if (removal.earlier[j] < first) at_start[front].push_back(removal.arriving[j]);
      }
    }
    for (Front front = 0; front < fronts.count; ++front)
      if (at_start[front].size() > at_start[result.largest].size()) result.largest = front;
    at_start[result.largest].clear();
    for (const auto& each : at_start)
      result.watched.insert(result.watched.end(), each.begin(), each.end());
    const double c = fronts.count;
    outlook_work += 60 + 5 * result.watched.size() + (c > 2 ? c * c * (20 + c) : 0);
    return result;
  }

  std::vector<Outlook> outlooks_;  // one for each stretch, or none at all
};
