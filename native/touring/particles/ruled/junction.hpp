// The rules at one vertex, and the list of the pairings that they allow, if those are few.
#pragma once

#include <algorithm>
#include <cstdint>
#include <stdexcept>
#include <tuple>
#include <utility>
#include <vector>

// What a tour does by an end. The first two also serve as indices.
enum Way : uint8_t { kLeaves, kArrives, kEither };

// A set of a junction's listed pairings, a bit for each.
using Pairings = uint32_t;

// Its ends are numbered in the order in which the sweep meets them, and those of loops come last.
class Junction {
 public:
  using Numbers = std::vector<uint32_t>;
  // Each end's kind and way, the bars between kinds, the ends in the ring, and the number of loops.
  using Rules =
      std::tuple<Numbers, Numbers, std::vector<std::pair<uint32_t, uint32_t>>, Numbers, uint32_t>;

  static constexpr size_t kMostListed = 32, kMostListedEnds = 128;

  Junction(const Rules& rules, bool neighbours_only) : neighbours_only_(neighbours_only) {
    const auto& [given_kinds, given_ways, bars, given_ring, given_loops] = rules;
    kinds = given_kinds, ring = given_ring, loops = given_loops, degree = kinds.size();
    if (degree == 0 || degree % 2 || given_ways.size() != degree || loops > degree / 2)
      throw std::invalid_argument("the ends of a vertex do not fit together");
    for (uint32_t way : given_ways) ways.push_back(way < kEither ? Way(way) : kEither);
    kind_count = *std::max_element(kinds.begin(), kinds.end()) + size_t{1};
    barred_.resize(kind_count * kind_count);
    for (const auto& [from, to] : bars) barred_.at(from * kind_count + to) = true;
    place_.assign(degree, kOutside);
    for (uint32_t i = 0; i < ring.size(); ++i) place_.at(ring[i]) = i;
    if (degree <= kMostListedEnds) list();
  }

  uint32_t degree, loops;
  size_t kind_count;
  Numbers kinds, ring;
  std::vector<Way> ways;
  bool listed = false;

  uint32_t first_loop_end() const { return degree - 2 * loops; }
  bool in_ring(uint32_t end) const { return place_[end] != kOutside; }

  // Whether the bars let an end of one kind and way be paired with an end of another.
  bool kinds_fit(size_t kind, Way way, size_t other_kind, Way other_way) const {
    return (way != kLeaves && other_way != kArrives && !barred_[kind * kind_count + other_kind]) ||
           (way != kArrives && other_way != kLeaves && !barred_[other_kind * kind_count + kind]);
  }

  // Whether two ends may be paired, leaving aside what their turn would cross.
  bool fit(uint32_t a, Way way, uint32_t b, Way other_way) const {
    if (neighbours_only_ && in_ring(a) && in_ring(b)) {
      const size_t gap = std::max(place_[a], place_[b]) - std::min(place_[a], place_[b]);
      if (gap != 1 && gap != ring.size() - 1) return false;
    }
    return kinds_fit(kinds[a], way, kinds[b], other_way);
  }

  size_t count() const { return pairings_.size() / degree; }
  Pairings all() const { return (uint64_t{1} << count()) - 1; }
  // The ends of a listed pairing, two by two.
  const uint8_t* pairing(size_t number) const { return &pairings_[number * degree]; }
  Pairings pairing_up(uint32_t a, uint32_t b) const { return pairing_up_[a * degree + b]; }

  void forget_list() { listed = false, pairings_ = {}, pairing_up_ = {}; }

 private:
  static constexpr uint32_t kOutside = UINT32_MAX;
  static constexpr int kMostSearchSteps = 2000;

  void list() {
    std::vector<uint8_t> order, paired;
    for (uint32_t end = 0; end < degree; ++end)
      if (!in_ring(end)) order.push_back(end);
    order.insert(order.end(), ring.begin(), ring.end());
    if (order.size() != degree) throw std::invalid_argument("an end is twice in a ring");
    int steps = kMostSearchSteps;
    listed = extend(order, paired, steps);
    if (!listed) return forget_list();
    pairing_up_.resize(degree * degree);
    for (size_t at = 0; at < pairings_.size(); ++at)
      pairing_up_[pairings_[at] * degree + pairings_[at ^ 1]] |= Pairings{1} << at / degree;
  }

  // Lists every way to pair the `rest`, and says whether that stayed within the limits.
  bool extend(std::vector<uint8_t>& rest, std::vector<uint8_t>& paired, int& steps) {
    if (rest.empty()) pairings_.insert(pairings_.end(), paired.begin(), paired.end());
    if (count() > kMostListed || --steps < 0) return false;
    for (size_t i = 1; i < rest.size(); ++i) {
      const uint8_t a = rest[0], b = rest[i];
      // A loop that turns into itself is a whole cycle.
      const bool closes = degree > 2 && std::min(a, b) >= first_loop_end() &&
                          ((a - first_loop_end()) ^ (b - first_loop_end())) == 1;
      // The ends between two of a ring must pair up among themselves.
      if (closes || (in_ring(a) && i % 2 == 0) || !fit(a, ways[a], b, ways[b])) continue;
      if (crosses(a, b, paired)) continue;
      std::vector<uint8_t> fewer(rest.begin() + 1, rest.end());
      fewer.erase(fewer.begin() + i - 1);
      paired.insert(paired.end(), {a, b});
      if (!extend(fewer, paired, steps)) return false;
      paired.resize(paired.size() - 2);
    }
    return true;
  }

  // The earlier pairs within the ring all start before `a`.
  bool crosses(uint32_t a, uint32_t b, const std::vector<uint8_t>& paired) const {
    for (size_t at = 0; in_ring(a) && at < paired.size(); at += 2) {
      const uint32_t place = place_[paired[at + 1]];
      if (in_ring(paired[at]) && place_[a] < place && place < place_[b]) return true;
    }
    return false;
  }

  bool neighbours_only_;
  std::vector<uint8_t> barred_;
  Numbers place_;  // in the ring
  std::vector<uint8_t> pairings_;
  std::vector<Pairings> pairing_up_;
};
