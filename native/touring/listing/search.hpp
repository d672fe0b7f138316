// Every Eulerian walk with a given first dart. A dart is 2 * edge, plus 1 if it runs backward.
// touring/listing_reference.py is the same search in Python, and fixes the order of the walks.
#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <numeric>
#include <stdexcept>
#include <utility>
#include <vector>

namespace listing {

using Darts = std::vector<uint32_t>;
using Ends = std::vector<std::pair<uint32_t, uint32_t>>;

// A graph whose parallel edges may be bundled. Only the first edge of a bundle has exits.
struct Bundles {
  Bundles(uint32_t n, const Ends& ends, bool directed, bool bundled)
      : m(ends.size()), size(m), following(m), first_exit(size_t{n} + 1) {
    // Darts, and places in `exits`, are below 2m and must fit 32 bits.
    if (ends.empty() || ends.size() >> 31) throw std::invalid_argument("need 1 to 2^31 - 1 edges");
    std::map<std::pair<uint32_t, uint32_t>, std::pair<uint32_t, uint32_t>> first_and_last;
    Darts darts;
    for (uint32_t edge = 0; edge < m; ++edge) {
      const auto [u, v] = ends[edge];
      if (u >= n || v >= n) throw std::invalid_argument("an edge ends at no vertex");
      tails.insert(tails.end(), {u, v});
      uint32_t first = edge;
      if (bundled) {
        const auto key = directed || u < v ? std::pair(u, v) : std::pair(v, u);
        auto& known = first_and_last.try_emplace(key, edge, edge).first->second;
        first = known.first;
        following[std::exchange(known.second, edge)] = edge;
      }
      if (size[first]++) continue;
      darts.push_back(2 * edge);
      if (!directed && !(bundled && u == v)) darts.push_back(2 * edge + 1);
    }
    for (uint32_t dart : darts) ++first_exit[tails[dart] + 1];
    std::partial_sum(first_exit.begin(), first_exit.end(), first_exit.begin());
    exits.resize(darts.size());
    Darts next = first_exit;
    for (uint32_t dart : darts) exits[next[tails[dart]]++] = dart;
  }

  uint32_t head(uint32_t dart) const { return tails[dart ^ 1]; }

  uint32_t m;
  Darts tails;
  Darts size;       // by edge: its bundle's size if it is the first, and 0 otherwise
  Darts following;  // by edge: the next edge of its bundle
  Darts first_exit, exits;
};

// The search always holds a whole walk, and leaves it only for another whole walk.
class Search {
 public:
  explicit Search(const Bundles& graph)
      : graph_(graph),
        unused_(graph.size),
        scanned_(graph.first_exit),
        walk_(graph.m),
        stack_(graph.m),
        choices_(graph.m) {}

  const Darts& walk() const { return walk_; }
  bool running() const { return length_ > 0; }
  // The first step in which the walk differs from the one before it.
  uint32_t fork() const { return fork_; }

  // Puts another order of the same edges at the walk's end. `abandon_from` must follow before the
  // search goes on.
  template <class Ending>
  void swap_ending(const Ending& ending) {
    std::copy(ending.begin(), ending.end(), walk_.end() - ending.size());
  }

  // Passes over the walks that differ only from this step on, which must not be the first.
  void abandon_from(uint32_t step) {
    while (length_ >= step) retreat();
  }

  // Whether some walk starts with this dart. The search must not be running.
  bool start(uint32_t dart, int64_t& effort) { return complete(dart, effort); }

  // Moves to the next walk. Gives false if there is none, or if the effort runs out first.
  bool advance(int64_t& effort) {
    const uint32_t* exits = graph_.exits.data();
    if (length_ == graph_.m) retreat();
    while (length_ > 0) {
      Choice& choice = choices_[length_];
      for (--effort; choice.next < choice.end;) {
        const uint32_t dart = exits[choice.next++];
        --effort;
        if (!((dart != choice.taken) & (unused_[dart >> 1] != 0))) continue;
        if (complete(dart, effort)) return true;
        if (effort <= 0) return false;
      }
      retreat();
      if (effort <= 0) break;
    }
    return false;
  }

 private:
  // The dart that a step had at first, and the exits that are still to be tried there.
  struct Choice {
    uint32_t taken, next, end;
  };

  void retreat() { ++unused_[walk_[--length_] >> 1]; }

  // Hierholzer's method over the unused edges, which fills the walk from its end. The degrees
  // always allow a completion, so it fails only if some edges are out of reach.
  bool complete(uint32_t first, int64_t& effort) {
    const uint32_t m = graph_.m, *exits = graph_.exits.data(), *tails = graph_.tails.data();
    const uint32_t* first_exit = graph_.first_exit.data();
    uint32_t *unused = unused_.data(), *stack = stack_.data(), *walk = walk_.data();
    uint32_t height = 0, filled = m, left = m - length_;
    int64_t steps = 0;
    const auto push = [&](uint32_t dart) {
      --unused[dart >> 1];
      --left;
      stack[height++] = dart;
    };
    for (push(first); height > 0 && left > 0;) {
      const uint32_t v = tails[stack[height - 1] ^ 1], end = first_exit[v + 1];
      uint32_t at = scanned_[v];
      while (at < end && !unused[exits[at] >> 1]) ++at;
      steps += 1 + at - scanned_[v];
      scanned_[v] = at;
      if (at == end)
        walk[--filled] = stack[--height];
      else
        push(exits[at]);
    }
    effort -= steps + 1;
    if (left > 0) {
      for (uint32_t step = filled; step < m; ++step) {
        const uint32_t v = tails[walk[step] ^ 1];
        scanned_[v] = first_exit[v];
        ++unused[walk[step] >> 1];
      }
      return false;
    }
    for (uint32_t step = length_; step < m; ++step) {
      if (step < filled) walk[step] = stack[step - length_];
      const uint32_t v = tails[walk[step]], w = tails[walk[step] ^ 1];
      scanned_[w] = first_exit[w];
      if (step > length_) choices_[step] = {walk[step], first_exit[v], first_exit[v + 1]};
    }
    fork_ = std::exchange(length_, m);
    return true;
  }

  const Bundles& graph_;
  Darts unused_, scanned_, walk_, stack_;
  std::vector<Choice> choices_;
  uint32_t length_ = 0, fork_ = 0;
};

}  // namespace listing
