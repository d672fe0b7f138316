// Turns the search's walks into tours: each tour once, in the form that touring/spelling.py
// defines.
#pragma once

#include <optional>

#include "touring/listing/endings.hpp"

namespace listing {

struct Conventions {
  bool directed, trails, up_to_reversal, by_vertices;
  std::optional<uint32_t> base;  // where a closed trail must start
  Darts open_starts;             // where an open trail may start; none on an Eulerian graph
};

// Python's hash of a tuple of small integers, on a 64-bit machine. It picks a tour's spelling.
inline int64_t tuple_hash(const uint32_t* items, size_t size) {
  constexpr uint64_t kPrime1 = 11400714785074694791u, kPrime2 = 14029467366897019727u;
  constexpr uint64_t kPrime5 = 2870177450012600261u;
  uint64_t sum = kPrime5;
  for (size_t at = 0; at < size; ++at) {
    sum += items[at] * kPrime2;
    sum = (sum << 31 | sum >> 33) * kPrime1;
  }
  sum += size ^ kPrime5 ^ 3527539;
  return sum == ~uint64_t{0} ? 1546275796 : static_cast<int64_t>(sum);
}

// For a question with at least one edge and no obstacle.
class Tours {
 public:
  // `poll` is called during long work, and may throw to end the listing.
  Tours(uint32_t n, const Ends& ends, Conventions conventions, void (*poll)())
      : asked_(std::move(conventions)),
        graph_(n, ends, asked_.directed, asked_.by_vertices),
        search_(graph_),
        poll_(poll),
        spelled_(graph_.m),
        cut_(graph_.m) {
    for (uint32_t v : asked_.open_starts) {
      for (uint32_t dart : graph_.exits)
        if (graph_.tails[dart] == v) firsts_.push_back(dart);
    }
    if (closed() && asked_.by_vertices) {
      for (uint32_t dart : graph_.exits)
        if (may_start(dart) && (asked_.trails || dart < 2)) firsts_.push_back(dart);
    } else if (closed()) {
      firsts_ = asked_.directed || asked_.up_to_reversal ? Darts{0} : Darts{0, 1};
    }
    std::reverse(firsts_.begin(), firsts_.end());
    if (std::count(graph_.size.begin(), graph_.size.end(), 0u)) next_edge_.resize(graph_.m);
  }
  Tours(const Tours&) = delete;

  const Bundles& graph() const { return graph_; }
  bool finished() const { return firsts_.empty() && !search_.running(); }

  // The next tour's darts, which hold until the next call. Null at the end, or when the effort,
  // which is counted in steps, has run out.
  const uint32_t* next(int64_t& effort) {
    const Darts& walk = search_.walk();
    while (effort > 0) {
      for (; cut_ < graph_.m; ++cut_) {
        if (!may_start(walk[cut_])) continue;
        std::rotate_copy(walk.begin(), walk.begin() + cut_++, walk.end(), spelled_.begin());
        return spelled_.data();
      }
      if (finished()) break;
      if (!next_walk(effort)) continue;
      if (asked_.by_vertices) {
        if (!closed() || is_chosen(effort)) return with_edge_ids();
      } else if (closed() && asked_.trails) {
        cut_ = 0;
      } else {
        return walk.data();
      }
    }
    return nullptr;
  }

 private:
  bool closed() const { return asked_.open_starts.empty(); }
  bool may_start(uint32_t dart) const { return !asked_.base || *asked_.base == graph_.tails[dart]; }

  bool next_walk(int64_t& effort) {
    --effort;
    if (search_.running()) return search_.advance(effort);
    const uint32_t first = firsts_.back();
    firsts_.pop_back();
    return search_.start(first, effort);
  }

  // Whether the walk is the least of its tour's spellings: by hash, and then by darts.
  bool is_chosen(int64_t& effort) {
    const bool repeats = !asked_.trails && graph_.size[0] > 1;
    if (!repeats && !asked_.up_to_reversal) return true;
    const uint32_t m = graph_.m, *walk = search_.walk().data();
    const int64_t own = tuple_hash(walk, m);
    twice_.resize(2 * size_t{m});
    for (int backward = !repeats; backward <= asked_.up_to_reversal; ++backward) {
      for (uint32_t at = 0; at < m; ++at)
        twice_[at] = twice_[m + at] = backward ? reversed(walk[m - 1 - at]) : walk[at];
      for (uint32_t at = !backward; at < (asked_.trails ? 1 : m); ++at) {
        const uint32_t* word = &twice_[at];
        if (!asked_.trails && *word >= 2) continue;
        if ((effort -= m) < 0) poll_();
        const int64_t hash = tuple_hash(word, m);
        if (hash == own ? std::lexicographical_compare(word, word + m, walk, walk + m) : hash < own)
          return false;
      }
    }
    return true;
  }

  // A bundle of loops always runs forward.
  uint32_t reversed(uint32_t dart) const {
    return dart ^ (graph_.tails[dart] != graph_.head(dart));
  }

  // Parallel edges are used in the order of their ids.
  const uint32_t* with_edge_ids() {
    const Darts& walk = search_.walk();
    if (next_edge_.empty()) return walk.data();
    std::iota(next_edge_.begin(), next_edge_.end(), 0u);
    for (uint32_t at = 0; at < graph_.m; ++at) {
      const uint32_t edge = next_edge_[walk[at] >> 1];
      next_edge_[walk[at] >> 1] = graph_.following[edge];
      spelled_[at] = 2 * edge + (graph_.tails[2 * edge] != graph_.tails[walk[at]]);
    }
    return spelled_.data();
  }

  Conventions asked_;
  Bundles graph_;
  Walks search_;
  void (*poll_)();
  Darts firsts_;     // the first darts that are still to come, the next one last
  Darts next_edge_;  // by bundle; empty if no two edges are bundled
  Darts spelled_, twice_;
  uint32_t cut_;  // the next step at which the cycle in hand may be opened into a trail
};

}  // namespace listing
