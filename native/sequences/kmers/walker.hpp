// Spells a uniform Eulerian cycle of a spectrum, by BEST's bijection: the last exits of the
// junctions form a uniform arborescence, and the other exits are in uniform order.
#pragma once

#include <optional>

#include "common/random.hpp"
#include "sequences/kmers/spectrum.hpp"

namespace kmers {

// Holds the memory that one thread reuses from draw to draw.
class Walker {
 public:
  // `patience` overrules the number of steps after which a random walk counts as slow.
  explicit Walker(const Halt& halt, std::optional<uint64_t> patience = {})
      : halt_(halt), patience_(patience) {}

  // Writes the letters of a cycle that starts with kind 0, and returns their end.
  char* spell(const Spectrum& graph, Random& random, char* out) {
    exits_ = graph.exits;
    choose_last_exits(graph, random);
    shuffle_other_exits(graph, random);
    std::copy(graph.first.begin(), graph.first.end() - 1, last_.begin());
    // A write through `out` could change any member, so the loop works on local copies.
    const Kind* kinds = graph.kinds.data();
    const char* text = graph.text.data();
    const uint32_t* exits = exits_.data();
    uint32_t* next = last_.data();
    for (uint32_t v = graph.root(), left = exits_.size(); left;) {
      halt_.check();
      for (const uint32_t pause = left - std::min(left, kStepsPerCheck); left > pause; --left) {
        const Kind& kind = kinds[exits[next[v]++]];
        v = kind.head;
        if (__builtin_expect(kind.length == 1, 1))
          *out++ = text[kind.start];
        else
          out = std::copy_n(text + kind.start, kind.length, out);
      }
    }
    return out;
  }

 private:
  static constexpr uint32_t kStepsPerCheck = 1 << 16;

  // Wilson's walks usually take about as many steps as there are segments, but nested repeats can
  // make them quadratic. Starting afresh brings no bias: the number of steps depends only on the
  // loops that were erased, and these are independent of the arborescence.
  void choose_last_exits(const Spectrum& graph, Random& random) {
    last_.resize(graph.junction_count());
    begin_tree(graph);
    const uint64_t patience = patience_.value_or(32 * uint64_t{exits_.size()} + (1 << 16));
    auto same = [](uint32_t v) { return v; };
    if (grow_tree(graph, graph.first.data() + 1, same, patience, random)) return;
    begin_tree(graph);
    Numbers ends(graph.first.begin() + 1, graph.first.end()), leaders(ends.size());
    std::iota(leaders.begin(), leaders.end(), 0);
    auto leader = [&](uint32_t v) {
      while (leaders[v] != v) v = leaders[v] = leaders[leaders[v]];
      return v;
    };
    const Numbers order = innermost_first(graph);
    // A junction whose exits all lead to itself or to one other must leave for that other. It is
    // merged into it, which may leave that one without a choice too.
    for (size_t left = order.size(), merged = left; merged && 20 * merged >= left; left -= merged) {
      merged = 0;
      for (uint32_t v : order) {
        if (settled_[v]) continue;
        halt_.check();
        auto target = [&](uint32_t kind) { return leader(graph.kinds[kind].head); };
        const uint32_t begin = graph.first[v];
        bool forced = true;
        for (uint32_t i = begin; i < ends[v];) {
          if (target(exits_[i]) == v)
            std::swap(exits_[i], exits_[--ends[v]]);
          else
            forced &= target(exits_[i++]) == target(exits_[begin]);
        }
        if (!forced) continue;
        last_[v] = begin + random.below(ends[v] - begin);
        leaders[v] = target(exits_[begin]);
        settled_[v] = true;
        ++merged;
      }
    }
    grow_tree(graph, ends.data(), leader, UINT64_MAX, random);
  }

  void begin_tree(const Spectrum& graph) {
    settled_.assign(graph.junction_count(), false);
    settled_[graph.root()] = true;
  }

  // Wilson's loop-erased walks, on the exits before `ends`. False if they run out of steps.
  template <class Leader>
  bool grow_tree(const Spectrum& graph, const uint32_t* ends, Leader leader, uint64_t steps,
                 Random& random) {
    auto after = [&](uint32_t v) { return leader(graph.kinds[exits_[last_[v]]].head); };
    for (uint32_t start = 0; start < graph.junction_count(); ++start) {
      for (uint32_t v = start; !settled_[v]; v = after(v)) {
        halt_.check();
        if (steps-- == 0) return false;
        last_[v] = graph.first[v] + random.below(ends[v] - graph.first[v]);
      }
      for (uint32_t v = start; !settled_[v]; v = after(v)) settled_[v] = true;
    }
    return true;
  }

  // The junctions in reverse order of appearance, so that one round undoes a whole nest.
  static Numbers innermost_first(const Spectrum& graph) {
    Numbers order;
    std::vector<bool> seen(graph.junction_count());
    for (const Kind& kind : graph.kinds) {
      if (!seen[kind.tail]) order.push_back(kind.tail);
      seen[kind.tail] = true;
    }
    std::reverse(order.begin(), order.end());
    return order;
  }

  void shuffle_other_exits(const Spectrum& graph, Random& shared) {
    Random random = shared;  // a local copy stays in registers
    uint32_t* exits = exits_.data();
    for (uint32_t v = 0; v < graph.junction_count(); ++v) {
      uint32_t begin = graph.first[v], end = graph.first[v + 1];
      if (v == graph.root())
        ++begin;  // kind 0 stays first
      else
        std::swap(exits[last_[v]], exits[--end]);
      for (uint32_t *next = exits + begin, left = end - begin; left;) {
        halt_.check();
        for (const uint32_t pause = left - std::min(left, kStepsPerCheck); left > pause; ++next)
          std::swap(*next, next[random.below(left--)]);
      }
    }
    shared = random;
  }

  Halt halt_;
  std::optional<uint64_t> patience_;
  Numbers exits_, last_;
  std::vector<char> settled_;
};

}  // namespace kmers
