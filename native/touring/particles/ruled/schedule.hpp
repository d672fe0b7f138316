// What every run of a sweep under rules shares: its vertices, where their edges lead, and the
// chances of the starts.
#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <vector>

#include "touring/particles/ruled/vertices.hpp"
#include "touring/particles/schedule.hpp"

class RuledSchedule : public Schedule {
 public:
  using Ends = std::vector<std::pair<uint32_t, uint32_t>>;

  // The edges are sorted, each with its earlier vertex first. Exactly one of the `starts`, if there
  // are any, follows the rules given there in place of its own, and the count is the sum over them.
  RuledSchedule(const Ends& ends, const std::vector<Junction::Rules>& rules,
                const std::map<uint32_t, Junction::Rules>& starts, bool neighbours_only,
                bool orients, const Halt& halt)
      : Schedule(rules.size(), ends, stretch_for(rules.size(), ends.size())),
        orients_(orients),
        starts_(rules.size()) {
    if (!std::is_sorted(ends.begin(), ends.end())) throw std::invalid_argument("unsorted edges");
    const auto checked = [&](size_t v, const Junction::Rules& own) {
      halt.check();
      Vertex vertex(own, neighbours_only);
      if (vertex.junction.first_loop_end() != removals_.at(v).arriving.size() + later_[v].size())
        throw std::invalid_argument("the rules are not those of the graph");
      return vertex;
    };
    for (size_t v = 0; v < rules.size(); ++v) vertices_.push_back(checked(v, rules[v]));
    for (const auto& [v, own] : starts) starts_.at(v).vertex = checked(v, own);
    if (orients) believe(ends, starts.empty() ? kRoundsWithRules : 0, halt);
    each_vertex(halt, [](size_t, Vertex& vertex) {
      const Junction& junction = vertex.junction;
      if (!junction.listed && junction.ring.empty()) vertex.scales = TurnByTurn::scales(junction);
    });
    for (const Vertex& vertex : vertices_) particle_work += vertex.work();
    find_targets();
    share_starts();
  }

  double particle_work = 0;  // in nanoseconds

  // Whose odds direct an edge. Two vertices whose last edges mostly join the two have the same
  // need, and to heed it twice would leave rare particles with heavy weights.
  enum Guide : uint8_t { kBoth, kHere, kThere };

  // The vertex that a cut edge leads to, that vertex's cell, and the edge's end there.
  struct Target {
    uint32_t vertex;
    Cell cell;
    uint32_t end;
    Guide guide;
  };

  size_t steps() const { return removals_.size(); }

 protected:
  struct Start {
    std::optional<Vertex> vertex;
    double guess = 0;   // how many times the count grows if the vertex is the start
    double chance = 0;  // that a particle takes it, if it has none when it meets the vertex
  };

  bool orients_;
  std::vector<Vertex> vertices_;
  std::vector<Start> starts_;
  std::vector<std::vector<Target>> targets_, appearing_;  // of each vertex's new edges
  double log_factor_ = 0;

 private:
  // Balance alone has one best guess. Rules can have several, and more rounds would bet on one.
  // Where any vertex may be the start, its neighbours cannot rely on its rules at all.
  static constexpr int kRoundsForBalance = 30, kRoundsWithRules = 2;

  // Weights drift apart faster under rules, so particles are resampled after about six edges.
  static size_t stretch_for(size_t n, size_t m) {
    return std::clamp<size_t>((6 * n + m / 2) / (m + 1), 1, 6);
  }

  template <class Work>
  void each_vertex(const Halt& halt, Work work) {
    for (size_t v = 0; v < steps(); ++v) {
      halt.check();
      work(v, vertices_[v]);
      if (starts_[v].vertex) work(v, *starts_[v].vertex);
    }
  }

  void believe(const Ends& ends, int rounds_with_rules, const Halt& halt) {
    Beliefs beliefs(steps(), ends);
    for (Vertex& vertex : vertices_) vertex.directions = Directions::balanced(vertex.junction);
    beliefs.propagate(vertices_, kRoundsForBalance, halt);
    each_vertex(halt, [](size_t, Vertex& vertex) { vertex.direct(); });
    beliefs.propagate(vertices_, rounds_with_rules, halt);
    each_vertex(halt, [&](size_t v, Vertex& vertex) { beliefs.weigh(v, vertex.directions); });
  }

  void find_targets() {
    std::vector<uint32_t> ends_met(steps());
    targets_.resize(steps()), appearing_.resize(steps());
    for (size_t v = 0; v < steps(); ++v)
      for (auto first = later_[v].begin(), last = later_[v].end(); first != last;) {
        const uint32_t w = *first, parallel = std::upper_bound(first, last, w) - first;
        const size_t here = last - first;
        const size_t there = vertices_[w].junction.first_loop_end() - ends_met[w];
        const bool shared = parallel > 1 && 2 * parallel > std::min(here, there);
        const Guide guide = !shared ? kBoth : here <= there ? kHere : kThere;
        for (uint32_t i = 0; i < parallel; ++i, ++first) {
          targets_[v].push_back({w, removals_[w].own, ends_met[w], guide});
          if (ends_met[w]++ == 0) appearing_[v].push_back(targets_[v].back());
        }
      }
  }

  // A particle takes each start with a chance in proportion to its guess.
  void share_starts() {
    double later = 0;
    const auto share = [&](size_t v) {
      if (!starts_[v].vertex) return;
      const Junction &own = vertices_[v].junction, &other = starts_[v].vertex->junction;
      const bool known = own.count() && other.count();
      starts_[v].guess = known ? double(other.count()) / own.count() : own.degree;
      starts_[v].chance = starts_[v].guess / (later += starts_[v].guess);
    };
    for (size_t v = steps(); v-- > 0;) {
      for (size_t i = appearing_[v].size(); i-- > 0;) share(appearing_[v][i].vertex);
      if (removals_[v].own == kUnset) share(v);
    }
    log_factor_ = later > 0 ? std::log(later) : 0;
  }
};
