// The ways to pair up the path ends at one vertex, grouped by the multigraph that they leave.
#pragma once

#include "elimination/hashed/layout.hpp"

// Multigraphs to add to a state, each with the number by which its count is multiplied.
struct Outcomes {
  // One after another: a key's words, the factor's number of limbs, and its limbs.
  std::vector<Word> data;

  void append(const Word* key, size_t words, const Word* factor, size_t limbs) {
    limbs = significant_limbs(factor, limbs);
    data.insert(data.end(), key, key + words);
    data.push_back(limbs);
    data.insert(data.end(), factor, factor + limbs);
  }
};

// Choosing c paths between two ports with a and b free ends can be done in C(a,c) C(b,c) c! ways.
// Going through the pairs of ports visits each outcome once, so high degrees stay polynomial.
class Pairings {
 public:
  // `ends` counts the paths from a vertex of original degree `degree` to each port.
  Pairings(const Layout& layout, const Boundary& ends, uint32_t degree, Outcomes& outcomes)
      : layout_(layout), ends_(ends.begin(), ends.end()), key_(layout.words), outcomes_(outcomes) {
    uint32_t present = 0;
    for (const auto& end : ends_) present += end.second;
    if (present == 0) return;  // the loops at this vertex would close up before the rest is done
    // Each loop that was dropped here goes back into one of the passes, in either direction.
    Natural ways{1};
    for (uint32_t d = present; d < degree; d += 2) scale(ways, d >> layout.directed);
    extend(0, 1, std::move(ways));
  }

 private:
  void extend(size_t i, size_t j, Natural ways) {
    for (; i < ends_.size(); ++i, j = i + 1) {
      auto& [p, a] = ends_[i];
      for (; a > 0 && j < ends_.size(); ++j)
        if (ends_[j].second > 0 && layout_.can_pair(p, ends_[j].first))
          return branch(i, j, std::move(ways));
      // What is left pairs up into loops at p.
      if (layout_.directed ? a > 0 : a % 2) return;
      for (uint32_t odd = 3; odd < a; odd += 2) scale(ways, odd);
    }
    outcomes_.append(key_.data(), key_.size(), ways.data(), ways.size());
  }

  void branch(size_t i, size_t j, Natural ways) {
    uint32_t &a = ends_[i].second, &b = ends_[j].second;
    const Field* field = layout_.find(ends_[i].first, ends_[j].first);  // none for a loop
    uint32_t paths = 0;
    for (;; --a, --b) {
      extend(i, j + 1, ways);
      if (a == 0 || b == 0) break;
      scale(ways, Word{a} * b);
      if (++paths > 1) divide_exactly(ways, paths);
      if (field) field->add(key_.data(), 1);
    }
    a += paths, b += paths;
    if (field) field->add(key_.data(), -Word{paths});
  }

  const Layout& layout_;
  std::vector<std::pair<Port, uint32_t>> ends_;
  std::vector<Word> key_;
  Outcomes& outcomes_;
};
