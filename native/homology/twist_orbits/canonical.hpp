// The test for a canonical twist. An automorphism g, with a switch s, turns the twist x into
// (a, b) -> x(ga, gb) + s_a - s_b.
#pragma once

#include <algorithm>
#include <list>

#include "common/halt.hpp"
#include "homology/twist_orbits/layout.hpp"

// Decides whether a twist, given on the first vertices, has a smaller image there.
class Judge {
 public:
  Judge(const Layout& layout, const Halt& halt)
      : layout_(layout),
        halt_(halt),
        t_(layout.t),
        identity_(layout.n),
        image_(layout.n),
        switch_(layout.n),
        values_(layout.bundle_of.size()),
        levels_(layout.n + 1) {
    std::iota(identity_.begin(), identity_.end(), 0);
  }

  // If it is least and whole, the order of its stabilizer on vertices is the product of `factors`.
  bool is_least(const int32_t* twist, int vertices, std::vector<int>& factors) {
    x_ = twist, known_ = vertices;
    if (undercut_as_before()) return false;
    shift_ = 0;
    found_.clear();
    factors.clear();
    std::copy_n(identity_.begin(), known_, image_.begin());
    std::fill_n(switch_.begin(), known_, 0);
    // Maps that fix the vertices before v, from the last v up. A branch that holds one symmetry
    // of the twist is a copy of the identity's branch, which is done, so it can be left at once.
    for (int v = known_ - 1; v >= 0; --v) {
      const Layout::Bundle* anchor = layout_.anchor(v);
      if (layout_.cosets[v].empty() && !(anchor && anchor->size > 1)) continue;
      if (!gather_ties(v, identity_)) return false;
      int orbit = 1;
      std::vector<Choice>& ties = levels_[v].ties;
      ties[0].outcome = kEqual;  // the identity
      for (size_t i = 1; i < ties.size(); ++i) {
        activate_all(v);
        const Choice* same = earlier_copy(v, ties[i]);
        ties[i].outcome = same ? same->outcome : follow(v, ties[i], identity_);
        if (ties[i].outcome == kSmaller) return false;
        if (ties[i].outcome == kLarger) continue;
        ++orbit;
        if (!same) found_.push_back({image_, switch_});
      }
      if (orbit > 1) factors.push_back(orbit);
    }
    if (!layout_.antisymmetric) return true;
    shift_ = t_ / 2;
    activate_all(0);
    const Outcome outcome = explore(0, identity_);
    if (outcome == kEqual) factors.push_back(2);
    return outcome != kSmaller;
  }

 private:
  enum Outcome { kSmaller, kEqual, kLarger };
  struct Choice {
    int vertex;
    int64_t by;
    const Images* coset;
    Outcome outcome = kLarger;
    bool operator<(const Choice& other) const {
      return std::pair(vertex, by) < std::pair(other.vertex, other.by);
    }
  };
  struct Symmetry {
    Images image;
    std::vector<int64_t> by;
  };
  // The start of a map that undercut an earlier twist.
  struct Witness {
    Images image;
    int64_t shift;
  };
  static constexpr size_t kWitnesses = 64;
  struct Level {
    std::vector<Choice> ties;
    std::vector<int> active;  // the symmetries found that fix the choices before this level
    Images map;
  };

  // For -t <= value < 2t. Branches here would be taken at random.
  int64_t wrap(int64_t value) const {
    value += t_ & (value >> 63);
    return value - (t_ & ((t_ - 1 - value) >> 63));
  }

  const Layout::View& view(const Layout::Bundle& bundle) const {
    const size_t pair = size_t(image_[bundle.a]) * layout_.n + image_[bundle.b];
    return layout_.views[layout_.first_view[pair] + bundle.rank];
  }

  // The new value of an edge of `bundle`, before the switch at its later end.
  int64_t carried(const Layout::Bundle& bundle, const Layout::View& from, int i) const {
    const int64_t value = x_[from.slot + i];
    return wrap(wrap(value * from.sign + shift_) + switch_[bundle.a]);
  }

  // The image against the twist, on the edges from v back to earlier vertices.
  Outcome compare(int v) {
    for (int k = layout_.first_bundle[v]; k < layout_.first_bundle[v + 1]; ++k) {
      const Layout::Bundle& bundle = layout_.bundles[k];
      const Layout::View& from = view(bundle);
      if (bundle.size == 1) {
        const int64_t value = wrap(carried(bundle, from, 0) - switch_[v]);
        if (value == x_[bundle.slot]) continue;
        return value < x_[bundle.slot] ? kSmaller : kLarger;
      }
      for (int i = 0; i < bundle.size; ++i)
        values_[i] = wrap(carried(bundle, from, i) - switch_[v]);
      std::sort(values_.begin(), values_.begin() + bundle.size);
      for (int i = 0; i < bundle.size; ++i)
        if (values_[i] != x_[bundle.slot + i])
          return values_[i] < x_[bundle.slot + i] ? kSmaller : kLarger;
    }
    return kEqual;
  }

  void remember(int v) {
    if (witnesses_.size() < kWitnesses) witnesses_.emplace_back();
    witnesses_.back().image.assign(image_.begin(), image_.begin() + v + 1);
    witnesses_.back().shift = shift_;
    witnesses_.splice(witnesses_.begin(), witnesses_, std::prev(witnesses_.end()));
  }

  // Successive twists are alike, so most fall to a map that worked a moment ago.
  bool undercut_as_before() {
    for (auto witness = witnesses_.begin(); witness != witnesses_.end(); ++witness) {
      shift_ = witness->shift;
      Outcome outcome = kEqual;
      for (int v = 0; outcome == kEqual && v < std::min<int>(known_, witness->image.size()); ++v) {
        if ((image_[v] = witness->image[v]) >= known_) break;
        const Layout::Bundle* anchor = layout_.anchor(v);
        switch_[v] = anchor ? carried(*anchor, view(*anchor), 0) : 0;
        outcome = compare(v);
      }
      if (outcome != kSmaller) continue;
      witnesses_.splice(witnesses_.begin(), witnesses_, witness);
      return true;
    }
    return false;
  }

  // Lists the images and switches of v that match the twist. False if one undercuts it.
  bool gather_ties(int v, const Images& map) {
    halt_.check();
    std::vector<Choice>& ties = levels_[v].ties;
    ties.clear();
    const Layout::Bundle* anchor = layout_.anchor(v);
    const std::vector<Images>& cosets = layout_.cosets[v];
    for (size_t k = 0; k <= cosets.size(); ++k) {
      const Images* coset = k ? &cosets[k - 1] : nullptr;
      image_[v] = map[coset ? (*coset)[v] : v];
      if (image_[v] >= known_) continue;
      for (int i = 0; i < (anchor ? anchor->size : 1); ++i) {
        const int64_t by = anchor ? carried(*anchor, view(*anchor), i) : 0;
        if (i && by == switch_[v]) continue;  // equal values are neighbours
        switch_[v] = by;
        const Outcome outcome = compare(v);
        if (outcome == kSmaller) {
          remember(v);
          return false;
        }
        if (outcome == kEqual) ties.push_back({image_[v], by, coset});
      }
    }
    // In this order the symmetries found move few vertices, and so prune the most.
    if (ties.size() > 1) std::sort(ties.begin(), ties.end());
    return true;
  }

  // Where a symmetry takes the switch of a choice. Only differences between switches matter.
  int64_t moved_switch(const Symmetry& symmetry, const Choice& choice) const {
    return wrap(choice.by + wrap(symmetry.by[choice.vertex] - symmetry.by[image_[0]]));
  }

  void activate_all(int v) {
    levels_[v].active.resize(found_.size());
    std::iota(levels_[v].active.begin(), levels_[v].active.end(), 0);
  }

  // An earlier tie that a symmetry takes this one to, so that their branches end alike; or null.
  const Choice* earlier_copy(int v, const Choice& choice) const {
    const std::vector<Choice>& ties = levels_[v].ties;
    for (int k : levels_[v].active) {
      const int64_t by = layout_.anchor(v) ? moved_switch(found_[k], choice) : 0;
      const Choice moved{found_[k].image[choice.vertex], by, nullptr};
      if (moved < choice) return &*std::lower_bound(ties.begin(), ties.end(), moved);
    }
    return nullptr;
  }

  Outcome follow(int v, const Choice& choice, const Images& map) {
    image_[v] = choice.vertex, switch_[v] = choice.by;
    Level& next = levels_[v + 1];
    next.active.clear();
    for (int k : levels_[v].active)
      if (found_[k].image[choice.vertex] == choice.vertex &&
          moved_switch(found_[k], choice) == choice.by)
        next.active.push_back(k);
    if (!choice.coset) return explore(v + 1, map);
    next.map.resize(layout_.n);
    for (int u = v + 1; u < layout_.n; ++u) next.map[u] = map[(*choice.coset)[u]];
    return explore(v + 1, next.map);
  }

  Outcome explore(int v, const Images& map) {
    if (v == known_) return kEqual;
    if (!gather_ties(v, map)) return kSmaller;
    for (const Choice& choice : levels_[v].ties) {
      if (earlier_copy(v, choice)) continue;
      const Outcome outcome = follow(v, choice, map);
      if (outcome != kLarger) return outcome;
    }
    return kLarger;
  }

  const Layout& layout_;
  const Halt& halt_;
  const int64_t t_;
  Images identity_, image_;
  std::vector<int64_t> switch_, values_;
  std::vector<Level> levels_;
  std::vector<Symmetry> found_;
  std::list<Witness> witnesses_;  // the last to work comes first
  const int32_t* x_ = nullptr;
  int known_ = 0;
  int64_t shift_ = 0;
};
