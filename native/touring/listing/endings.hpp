// Gives the walks of search.hpp in the same order, but works out their last steps only once.
//
// Most walks differ from the one before only in their ending. When the search has just changed an
// earlier step, the ending in hand tells which edges are left and what is to be tried at each of
// its steps. So it decides all the endings that follow it, and those can be replayed.
#pragma once

#include <array>
#include <string_view>
#include <unordered_map>

#include "touring/listing/search.hpp"

namespace listing {

class Walks {
 public:
  explicit Walks(const Bundles& graph) : search_(graph), m_(graph.m) {}

  const Darts& walk() const { return search_.walk(); }
  bool running() const { return search_.running(); }

  // As in `Search`.
  bool start(uint32_t dart, int64_t& effort) { return search_.start(dart, effort) && arrive(); }

  bool advance(int64_t& effort) {
    if (replaying_) {
      if (replay_.first < replay_.second) {
        search_.swap_ending(stored_[replay_.first++]);
        return true;
      }
      replaying_ = false;
      search_.abandon_from(m_ - kSteps);
    }
    return search_.advance(effort) && arrive();
  }

 private:
  static constexpr uint32_t kSteps = 11;
  // Stored endings and known ones, which bounds the memory at about 10 MB.
  static constexpr size_t kMostStored = 150'000, kMostKnown = 30'000;

  using Ending = std::array<uint32_t, kSteps>;
  using Range = std::pair<size_t, size_t>;

  struct Hash {
    size_t operator()(const Ending& ending) const {
      return std::hash<std::string_view>()({reinterpret_cast<const char*>(&ending), sizeof ending});
    }
  };

  // Takes note of the walk that the search has found.
  bool arrive() {
    if (m_ <= kSteps) return true;
    Ending ending;
    std::copy_n(walk().end() - kSteps, kSteps, ending.begin());
    if (stored_.size() >= kMostStored || known_.size() >= kMostKnown) {
      stored_.clear();
      known_.clear();
      recording_ = false;
    }
    if (search_.fork() >= m_ - kSteps) {
      if (recording_) stored_.push_back(ending);
      return true;
    }
    if (recording_) known_.emplace(recorded_, Range(recorded_from_, stored_.size()));
    const auto found = known_.find(ending);
    replaying_ = found != known_.end();
    recording_ = !replaying_;
    if (replaying_) replay_ = found->second;
    recorded_ = ending;
    recorded_from_ = stored_.size();
    return true;
  }

  Search search_;
  uint32_t m_;
  std::vector<Ending> stored_;
  std::unordered_map<Ending, Range, Hash> known_;  // the places in `stored_` of those that follow
  bool replaying_ = false, recording_ = false;
  Range replay_;
  Ending recorded_{};
  size_t recorded_from_ = 0;
};

}  // namespace listing
