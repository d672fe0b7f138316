// A leaf is a block of states that is small enough for the cache. An index map lists the places in
// a leaf of the states that contain given paths. Leaves with the same degrees share their maps,
// whichever slots (see shapes.hpp) they lie in.
#pragma once

#include <cstring>
#include <numeric>

#include "elimination/memory.hpp"
#include "elimination/ranked/shapes.hpp"

// Such a block has at most 12 vertices, since 13 with an end or more each have 72,765 states.
constexpr size_t kMostLeafStates = 1 << 14;

// A leaf's degrees without its empty slots.
struct LeafShape {
  Word degrees = 0;  // four bits each
  Degrees place{};   // of each slot, among those that are not empty

  explicit LeafShape(const Degrees& all) {
    for (int slot = 0, used = 0; slot < kSlots; slot += 8) {
      Word eight;
      std::memcpy(&eight, &all[slot], sizeof eight);
      while (eight) {
        const int byte = __builtin_ctzll(eight) / 8;
        degrees = degrees << 4 | all[slot + byte], place[slot + byte] = used++;
        eight &= ~(Word{0xff} << 8 * byte);
      }
    }
  }
};

// A cache of a fixed size, which is emptied when it is full.
class IndexMaps {
 public:
  struct Map {
    const uint16_t* places;
    size_t size;
  };

  IndexMaps(const std::shared_ptr<Allowance>& allowance, size_t bytes)
      : slots_(size_t{1} << (63 - __builtin_clzll(bytes / 64 + 2)), allowance),
        room_(bytes / 8 * 7 / sizeof(Word) + 1),
        entries_(allowance, room_),
        built_(kMostLeafStates, allowance) {}

  static constexpr size_t kPrefetched = 16;

  // Starts to fetch the maps of paths_of(0), paths_of(1), ..., so that their cache misses overlap.
  template <class PathsOf>
  __attribute__((always_inline)) void prefetch(const LeafShape& shape, size_t count,
                                               PathsOf paths_of) const {
    const Slot* slots[kPrefetched];
    count = std::min(count, kPrefetched);
    for (size_t i = 0; i < count; ++i)
      __builtin_prefetch(slots[i] = &slots_[home(Key(shape, paths_of(i)))]);
    for (size_t i = 0; i < count; ++i)
      for (size_t word : {0, 8}) __builtin_prefetch(entries_.data() + slots[i]->entry + word);
  }

  // The result lasts until the next call.
  Map find(const Degrees& degrees, const LeafShape& shape, const Path* paths, Sizes& sizes) {
    if (const Word* entry = stored(Key(shape, paths))) return map_in(entry);
    if (full_) {
      std::fill(slots_.begin(), slots_.end(), Slot{});
      filled_ = 0, used_ = 1, full_ = false;
    }
    return {built_.data(), size_t(build(degrees, paths, 0, built_.data(), sizes) - built_.data())};
  }

 private:
  struct Key {
    static constexpr int kPathsPerWord = 5, kMostPaths = 12 * 13 / 2;
    Word words[2 + kMostPaths / kPathsPerWord];
    size_t size = 1;
    Word hash;

    Key(const LeafShape& shape, const Path* paths) {
      hash = shape.degrees * 0xd6e8feb86659fd93;
      while (*paths) {
        Word word = 0;
        for (int i = 0; i < kPathsPerWord && *paths; ++i, ++paths)
          word = word << 12 | paths->count << 8 | shape.place[paths->from] << 4 |
                 shape.place[paths->to];
        words[size++] = word;
        hash = (hash ^ hash >> 29 ^ word) * 0x9e3779b97f4a7c15;
      }
      words[0] = shape.degrees << 8 | size;
    }
  };

  // An entry is a key's words, the number of places, and the places.
  struct Slot {
    uint32_t tag = 0, entry = 0;
  };

  static Map map_in(const Word* at) { return {reinterpret_cast<const uint16_t*>(at + 1), at[0]}; }

  size_t home(const Key& key) const { return Wide{key.hash} * slots_.size() >> 64; }

  Slot& slot_of(const Key& key) {
    const uint32_t tag = key.hash >> 8;
    for (size_t i = home(key);; i = (i + 1) & (slots_.size() - 1)) {
      Slot& slot = slots_[i];
      if (!slot.entry) return slot;
      if (slot.tag != tag) continue;
      const Word* words = entries_.data() + slot.entry;
      size_t same = 0;
      while (same < key.size && words[same] == key.words[same]) ++same;
      if (same == key.size) return slot;
    }
  }

  const Word* stored(const Key& key) {
    const uint32_t entry = slot_of(key).entry;
    return entry ? entries_.data() + entry + key.size : nullptr;
  }

  // Writes a block's places, from `base` on, and returns their end. Each row's are a map too.
  uint16_t* build(const Degrees& degrees, const Path* paths, uint16_t base, uint16_t* const begin,
                  Sizes& sizes) {
    const Key key(LeafShape(degrees), paths);
    if (const Word* entry = stored(key)) {
      const Map map = map_in(entry);
      for (size_t i = 0; i < map.size; ++i) begin[i] = base + map.places[i];
      return begin + map.size;
    }
    Row row(degrees);
    uint16_t *end = begin, row_base = base;
    do {
      const uint16_t size = sizes(row.tally);
      if (const Path* rest = paths_after(row, paths); rest && *rest)
        end = build(row.left, rest, row_base, end, sizes);
      else if (rest)
        std::iota(end, end + size, row_base), end += size;
      row_base += size;
    } while (row.next());
    store(key, begin, end - begin, base);
    return end;
  }

  void store(const Key& key, const uint16_t* places, size_t size, uint16_t base) {
    const size_t words = key.size + 1 + (size + 3) / 4;
    if ((full_ |= used_ + words > room_ || 2 * (filled_ + 1) > slots_.size())) return;
    slot_of(key) = {uint32_t(key.hash >> 8), uint32_t(used_)};
    Word* entry = std::copy_n(key.words, key.size, entries_.data() + used_);
    *entry = size;
    for (size_t i = 0; i < size; ++i) {
      const uint16_t place = places[i] - base;
      std::memcpy(reinterpret_cast<char*>(entry + 1) + i * sizeof place, &place, sizeof place);
    }
    used_ += words, ++filled_;
  }

  ChargedVector<Slot> slots_;
  const size_t room_;  // in words
  const Block entries_;
  ChargedVector<uint16_t> built_;
  size_t filled_ = 0, used_ = 1;
  bool full_ = false;
};
