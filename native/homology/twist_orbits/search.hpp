// Orderly generation of the twists that are least in their orbit.
#pragma once

#include <map>

#include "homology/twist_orbits/canonical.hpp"

// Extends prefixes to `slots` values in every way that can still be least. It gives up once it
// holds more than `limit` of them.
class Search {
 public:
  std::vector<int32_t> twists;
  std::vector<int32_t> kinds;                 // for each twist, a place in `stabilizers`
  std::vector<std::vector<int>> stabilizers;  // orders, as factors since they outgrow a word

  Search(const Layout& layout, size_t slots, size_t limit, const Halt& halt)
      : layout_(layout), judge_(layout, halt), halt_(halt), limit_(limit), x_(slots) {}

  void extend(const int32_t* prefix, size_t given) {
    std::copy_n(prefix, given, x_.begin());
    size_t slot = given;
    x_[slot] = lowest(slot);
    while (kinds.size() <= limit_) {
      halt_.check();
      if (can_be_least(slot)) {
        if (slot + 1 < x_.size()) {
          ++slot;
          x_[slot] = lowest(slot);
          continue;
        }
        record();
      }
      while (x_[slot] == highest(slot))
        if (slot-- == given) return;
      ++x_[slot];
    }
  }

 private:
  const Layout::Bundle& bundle(size_t slot) const {
    return layout_.bundles[layout_.bundle_of[slot]];
  }

  int32_t lowest(size_t slot) const { return int(slot) == bundle(slot).slot ? 0 : x_[slot - 1]; }

  int32_t highest(size_t slot) const {
    const Layout::Bundle* anchor = layout_.anchor(bundle(slot).b);
    return anchor && anchor->slot == int(slot) ? 0 : layout_.t - 1;
  }

  bool can_be_least(size_t slot) {
    const int v = bundle(slot).b;
    if (slot + 1 < layout_.bundle_of.size() && bundle(slot + 1).b == v) return true;
    return judge_.is_least(x_.data(), v + 1, factors_);
  }

  void record() {
    twists.insert(twists.end(), x_.begin(), x_.end());
    if (x_.size() < layout_.bundle_of.size()) return kinds.push_back(0);
    // Parallel edges with equal values can be permuted too.
    for (int slot = 1, run = 1; slot < int(x_.size()); ++slot) {
      run = slot != bundle(slot).slot && x_[slot] == x_[slot - 1] ? run + 1 : 1;
      if (run > 1) factors_.push_back(run);
    }
    std::sort(factors_.begin(), factors_.end());
    const auto [entry, fresh] = kind_of_.try_emplace(factors_, stabilizers.size());
    if (fresh) stabilizers.push_back(factors_);
    kinds.push_back(entry->second);
  }

  const Layout& layout_;
  Judge judge_;
  const Halt& halt_;
  const size_t limit_;
  std::vector<int32_t> x_;
  std::vector<int> factors_;
  std::map<std::vector<int>, int> kind_of_;
};
