// The sweep of an undirected graph without rules. Its weights multiply to the chance that random
// pairings at the vertices make one cycle.
#pragma once

#include <utility>
#include <vector>

#include "common/random.hpp"
#include "touring/particles/schedule.hpp"

class Sweep : public Schedule {
 public:
  static constexpr size_t kStretch = 6;

  Sweep(uint32_t n, const std::vector<std::pair<uint32_t, uint32_t>>& ends)
      : Schedule(n, ends, kStretch) {
    // With r ends left, the pairings that make one cycle are (r - 2) / (r - 1) as likely after
    // two of them are joined into a loop.
    for (Cell r = 0; r <= most_ends_; ++r) survival_.push_back(r > 2 ? (r - 2.0) / (r - 1) : 0);
  }

  struct Scratch {
    std::vector<Cell> owner;  // the vertex of each cut edge
    std::vector<Cell> ends;   // the far ends of the paths at the vertex that is being removed
    std::vector<double> odds;
    Crossings crossings;
  };

  size_t particle_cells() const { return cells; }
  // The weights have already paid for the last vertex.
  size_t steps() const { return removals_.size() - 1; }

  Scratch scratch() const {
    return {std::vector<Cell>(cells), std::vector<Cell>(most_ends_),
            std::vector<double>(most_ends_), Crossings(cells)};
  }

  void prepare(size_t v, Scratch& scratch) const {
    for (const auto& [cell, vertex] : removals_[v].leaving) scratch.owner[cell] = vertex;
  }

  bool has_flows() const { return false; }
  void note_flow(Cell*, const Crossings&) const {}
  double log_scale(const Scratch&) const { return 0; }

  // Pairs the ends at one vertex, each in proportion to its chance of survival, and returns the
  // weight that makes up for that preference.
  double remove(size_t v, Cell* particle, Scratch& scratch, Random& random) const {
    const Removal& removal = removals_[v];
    const Cell* owner = scratch.owner.data();
    Cell* ends = scratch.ends.data();
    for (const auto& [cell, degree] : removal.appearing) particle[cell] = degree;
    uint32_t left = 0;
    for (Cell cell : removal.arriving) {
      ends[left] = particle[cell];
      left += owner[particle[cell]] != removal.own;
    }
    for (const auto& leaving : removal.leaving) ends[left++] = leaving.first;
    double weight = 1;
    if (scratch.crossings.active()) weight = pair_crossings(v, particle, left, scratch, random);
    if (weight == 0) return 0;
    for (; left > 0; --left) {
      const Cell end = ends[--left], vertex = owner[end];
      const double survival = loop_survival(v, particle, vertex);
      uint32_t loops = 0;
      for (uint32_t i = 0; i < left; ++i) loops += owner[ends[i]] == vertex;
      if (loops) weight *= 1 - (1 - survival) * loops / left;
      if (loops == left && survival == 0) return 0;
      uint32_t choice;
      do choice = left > 1 ? random.below(left) : 0;
      while (loops && loops < left && owner[ends[choice]] == vertex && random.unit() >= survival);
      const Cell partner = ends[choice];
      ends[choice] = ends[left - 1];
      particle[end] = partner, particle[partner] = end;
      if (owner[partner] == vertex) particle[vertex] -= 2;
    }
    return weight;
  }

 private:
  // The factor for one more loop at `vertex`. The very last pair closes the cycle, which is no
  // failure.
  double loop_survival(size_t v, const Cell* particle, Cell vertex) const {
    return v + 2 == removals_.size() && particle[vertex] == 2 ? 1 : survival_[particle[vertex]];
  }

  // Pairs the paths that come from other fronts, while two of them could still meet. A partner's
  // odds also include the worth that the particle would be left with.
  double pair_crossings(size_t v, Cell* particle, uint32_t& left, Scratch& scratch,
                        Random& random) const {
    auto& [owner, ends, odds, crossings] = scratch;
    const Front home = crossings.home(v % kStretch);
    // The ends from `local` on belong to other fronts.
    uint32_t local = left;
    for (uint32_t i = left; i-- > 0;)
      if (crossings.side(ends[i]) != home) std::swap(ends[i], ends[--local]);
    double weight = 1;
    for (; left >= local + 2; --left) {
      const Cell end = ends[--left], vertex = owner[end];
      const Front from = crossings.side(end);
      const double survival = loop_survival(v, particle, vertex), worth = crossings.worth();
      double total = local;
      for (uint32_t i = local; i < left; ++i) {
        odds[i] = crossings.worth_if_joined(home, from, crossings.side(ends[i])) / worth;
        total += odds[i] * (owner[ends[i]] == vertex ? survival : 1);
      }
      if (total == 0) return 0;
      weight *= total / left;
      double drawn = random.unit() * total - local;
      uint32_t choice = 0;
      if (drawn < 0) {
        std::swap(ends[random.below(local)], ends[local - 1]);
        choice = --local;
      } else {
        for (uint32_t i = local; i < left && drawn >= 0; ++i) {
          const double chance = odds[i] * (owner[ends[i]] == vertex ? survival : 1);
          if (chance > 0) choice = i, drawn -= chance;
        }
        weight /= odds[choice];
        crossings.join(home, from, crossings.side(ends[choice]));
      }
      const Cell partner = ends[choice];
      ends[choice] = ends[left - 1];
      particle[end] = partner, particle[partner] = end;
      if (owner[partner] == vertex) particle[vertex] -= 2;
    }
    return weight;
  }

  std::vector<double> survival_;
};
