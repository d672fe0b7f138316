// Draws a pairing one turn at a time, at a vertex that has too many to list.
//
// Each turn multiplies the weight by 1 over its chance, so any odds give an unbiased count, as long
// as they are positive. Good odds keep the weights alike. A dead end leaves the weight 0.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "common/random.hpp"
#include "touring/particles/ruled/junction.hpp"
#include "touring/particles/ruled/paths.hpp"

class TurnByTurn {
 public:
  // The factor of each end in Sinkhorn's scaling, under which every end's turns add up to 1. The
  // product of two factors is then near the chance of that turn in a uniform pairing.
  static std::vector<double> scales(const Junction& junction) {
    TurnByTurn self;
    self.sort_into_groups(junction, junction.ways.data(), std::vector<double>(junction.degree, 1));
    for (int round = 0; round < kScalingRounds; ++round) {
      self.count_partners(junction);
      for (Group& group : self.groups_)
        if (group.demand > 0) group.scale = std::sqrt(group.scale / group.demand);
    }
    std::vector<double> result;
    for (uint32_t group : self.group_of_) result.push_back(self.groups_[group].scale);
    return result;
  }

  // With `last`, the final turn may close the cycle.
  void pair(const Junction& junction, const Way* ways, const std::vector<double>& scales, bool last,
            Paths& paths, Product& weight, Random& random) {
    turns_left_ = junction.degree / 2, last_ = last;
    if (junction.ring.empty()) return pair_groups(junction, ways, scales, paths, weight, random);
    pair_ring(junction, ways, paths, weight, random);
  }

 private:
  static constexpr int kScalingRounds = 30;
  static constexpr uint32_t kNone = UINT32_MAX;

  // The ends of one kind and way that are not yet paired are `ends_[start]` and the next few.
  struct Group {
    uint32_t kind;
    Way way;
    double scale;
    uint32_t start = 0, size = 0;
    int partners = 0;   // the ends that fit this group's
    double demand = 0;  // the sum of their scales
  };

  static bool fit(const Junction& junction, const Group& a, const Group& b) {
    return junction.kinds_fit(a.kind, a.way, b.kind, b.way);
  }

  bool may_close() const { return last_ && turns_left_ == 1; }

  // Returns a place in `odds_`, or kNone if all are 0.
  uint32_t draw(Product& weight, Random& random) const {
    double total = 0;
    for (double odds : odds_) total += odds;
    double drawn = random.unit() * total;
    uint32_t choice = kNone;
    for (uint32_t i = 0; i < odds_.size() && drawn >= 0; ++i)
      if (odds_[i] > 0) choice = i, drawn -= odds_[i];
    weight *= choice == kNone ? 0 : total / odds_[choice];
    return choice;
  }

  void sort_into_groups(const Junction& junction, const Way* ways,
                        const std::vector<double>& scales) {
    groups_.clear(), numbers_.assign(3 * junction.kind_count, kNone);
    group_of_.resize(junction.degree), ends_.resize(junction.degree), at_.resize(junction.degree);
    for (uint32_t end = 0; end < junction.degree; ++end) {
      uint32_t& number = numbers_[3 * junction.kinds[end] + ways[end]];
      if (number == kNone)
        number = groups_.size(), groups_.push_back({junction.kinds[end], ways[end], scales[end]});
      group_of_[end] = number, at_[end] = groups_[number].size++;
    }
    for (size_t i = 1; i < groups_.size(); ++i)
      groups_[i].start = groups_[i - 1].start + groups_[i - 1].size;
    for (uint32_t end = 0; end < junction.degree; ++end)
      ends_[at_[end] += groups_[group_of_[end]].start] = end;
  }

  void count_partners(const Junction& junction) {
    fits_.resize(groups_.size() * groups_.size());
    uint8_t* fits = fits_.data();
    for (Group& group : groups_) {
      group.partners = 0, group.demand = 0;
      for (const Group& other : groups_) {
        const uint32_t count = (*fits++ = fit(junction, group, other)) * other.size;
        group.partners += count, group.demand += count * other.scale;
      }
    }
  }

  // Moves an end just past those of its group that are left.
  void set_aside(uint32_t end) {
    Group& group = groups_[group_of_[end]];
    const uint32_t place = group.start + --group.size, other = ends_[place];
    std::swap(ends_[at_[end]], ends_[place]);
    std::swap(at_[end], at_[other]);
  }

  void take(uint32_t end) {
    set_aside(end);
    const uint8_t* fits = &fits_[group_of_[end] * groups_.size()];
    const double scale = groups_[group_of_[end]].scale;
    for (Group& other : groups_) other.partners -= *fits, other.demand -= *fits++ * scale;
  }

  // The group with the least to spare goes first, and prefers partners that few others can take.
  void pair_groups(const Junction& junction, const Way* ways, const std::vector<double>& scales,
                   Paths& paths, Product& weight, Random& random) {
    sort_into_groups(junction, ways, scales);
    count_partners(junction);
    odds_.resize(groups_.size());
    const auto spare = [](const Group& group) {
      return group.size ? group.partners - static_cast<int>(group.size) : INT32_MAX;
    };
    for (; turns_left_ > 0; --turns_left_) {
      const Group& first = *std::min_element(groups_.begin(), groups_.end(),
                                             [&](auto& a, auto& b) { return spare(a) < spare(b); });
      const uint32_t end = ends_[first.start];
      take(end);
      const bool hides = paths.far[end] >= Paths::kBack && !may_close();
      const uint32_t closing = paths.far[end] - Paths::kBack;
      if (hides) set_aside(closing);
      const uint8_t* fits = &fits_[group_of_[end] * groups_.size()];
      for (size_t i = 0; i < groups_.size(); ++i)
        odds_[i] = fits[i] * groups_[i].size / std::max(groups_[i].demand, 0.1 * first.scale);
      const uint32_t choice = draw(weight, random);
      if (choice == kNone) return;
      const Group& group = groups_[choice];
      const uint32_t partner = ends_[group.start + random.below(group.size)];
      weight *= group.size;
      if (hides) ++groups_[group_of_[closing]].size;
      take(partner);
      paths.join(end, partner);
    }
  }

  // The ends outside the ring take any partner. After that, a turn from the first end of an arc of
  // the ring cuts the arc in two, and its odds are the Catalan numbers of both.
  void pair_ring(const Junction& junction, const Way* ways, Paths& paths, Product& weight,
                 Random& random) {
    const auto allowed = [&](uint32_t a, uint32_t b) {
      return junction.fit(a, ways[a], b, ways[b]) && (may_close() || !paths.closes(a, b));
    };
    ends_ = junction.ring;
    for (uint32_t end = 0; end < junction.degree; ++end)
      if (!junction.in_ring(end)) ends_.push_back(end);
    for (; !ends_.empty() && !junction.in_ring(ends_.back()); --turns_left_) {
      const uint32_t end = ends_.back();
      ends_.pop_back(), odds_.clear();
      for (uint32_t other : ends_) odds_.push_back(allowed(end, other));
      const uint32_t choice = draw(weight, random);
      if (choice == kNone) return;
      paths.join(end, ends_[choice]);
      ends_.erase(ends_.begin() + choice);
    }
    for (size_t k = catalans_.size(); k < junction.degree / 2; ++k)
      catalans_.push_back(catalans_.back() * (2 * k - 1) / (2 * k + 2));
    for (arcs_.assign(1, {0, ends_.size()}); !arcs_.empty();) {
      const auto [start, stop] = arcs_.back();
      arcs_.pop_back(), odds_.clear();
      if (start == stop) continue;
      const auto inflow = [&](size_t at) {
        return (ways[ends_[at]] == kArrives) - (ways[ends_[at]] == kLeaves);
      };
      int balance = 0;  // of the ends that the turn would enclose
      for (size_t at = start + 1; at < stop; at += 2) {
        if (at > start + 1) balance += inflow(at - 2) + inflow(at - 1);
        const bool possible = balance == 0 && allowed(ends_[start], ends_[at]);
        odds_.push_back(possible * catalans_[(at - start) / 2] * catalans_[(stop - at) / 2]);
      }
      const uint32_t choice = draw(weight, random), at = start + 1 + 2 * choice;
      if (choice == kNone) return;
      paths.join(ends_[start], ends_[at]), --turns_left_;
      arcs_.insert(arcs_.end(), {{start + 1, at}, {at + 1, stop}});
    }
  }

  uint32_t turns_left_ = 0;
  bool last_ = false;
  std::vector<Group> groups_;
  std::vector<uint32_t> ends_, at_, group_of_, numbers_;
  std::vector<uint8_t> fits_;                  // group by group
  std::vector<double> odds_, catalans_ = {1};  // the k-th Catalan number is divided by 4^k
  std::vector<std::pair<uint32_t, uint32_t>> arcs_;
};
