// Shares a search tree of unknown shape among 2^bits parts, with no table of its nodes.
//
// A node's depth says how little it has left to choose, so nodes of one depth have subtrees of like
// size. Each bit of a part's number is fixed at a given depth, by a hash of the path so far. The
// depths are chosen so that each part has some hundreds of nodes there, which evens out their
// sizes. A leaf fixes all the bits that are left. Checkpoints depend on all this.
#pragma once

#include <algorithm>
#include <cstdint>
#include <stdexcept>
#include <vector>

constexpr size_t kMostBits = 62;

// A node of the tree.
struct Place {
  uint64_t hash = 0;
  uint64_t first_part = 0;
  uint32_t bits = 0;    // how many are fixed
  bool inside = false;  // all parts below it are wanted
};

class Share {
 public:
  // The parts in [start, stop). With a `floor`, nodes from that depth on are only counted.
  Share(const std::vector<uint32_t>& depths, uint64_t start, uint64_t stop, uint32_t floor = 0)
      : depths_(depths), start_(start), stop_(stop), floor_(floor) {
    if (depths.size() > kMostBits || start >= stop || stop > uint64_t{1} << depths.size())
      throw std::invalid_argument("the parts are out of range");
  }

  // Moves to one of several children, and tells whether it may hold any wanted part.
  bool enter(Place& place, uint32_t depth, uint32_t choice) {
    if (place.inside) return true;
    entered += uint64_t{1} << place.bits;
    place.hash = mixed(place.hash + choice + 1);
    if (!narrow(place, depth)) return false;
    if (!floor_ || depth < floor_) return true;
    ++at_floor;
    shallowest = std::min(shallowest, depth);
    return false;
  }

  // Of all the parts that pass through a node, exactly one owns it.
  bool owns(Place place) const { return place.inside || narrow(place, UINT32_MAX); }

  double entered = 0;  // if one part is wanted and there is a floor: an estimate of all the nodes
  uint64_t at_floor = 0;
  uint32_t shallowest = UINT32_MAX;  // of the nodes that were counted

 private:
  bool narrow(Place& place, uint32_t depth) const {
    for (; place.bits < depths_.size() && depths_[place.bits] <= depth; ++place.bits)
      place.first_part |= (place.hash >> place.bits & 1) << (depths_.size() - 1 - place.bits);
    const uint64_t end = place.first_part + (uint64_t{1} << (depths_.size() - place.bits));
    place.inside = !floor_ && start_ <= place.first_part && end <= stop_;
    return place.first_part < stop_ && start_ < end;
  }

  // The output function of SplitMix64.
  static uint64_t mixed(uint64_t x) {
    x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9;
    x = (x ^ x >> 27) * 0x94d049bb133111eb;
    return x ^ x >> 31;
  }

  const std::vector<uint32_t>& depths_;
  uint64_t start_, stop_;
  uint32_t floor_;
};
