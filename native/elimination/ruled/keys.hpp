// A state under turn rules, and how it is packed into a key.
//
// A state is a sorted list of paths between ports, each with the directions in which it may be
// walked. Beside it goes a bit for the setting of each switch that is partly paired.
#pragma once

#include "common/natural.hpp"
#include "elimination/ruled/network.hpp"

namespace ruled {

// Directions, as seen from one end of a path.
constexpr uint32_t kLeaving = 1, kArriving = 2, kBoth = 3;
constexpr uint32_t kMostPorts = (1 << 15) - 1;

inline uint32_t flipped(uint32_t directions) { return directions >> 1 | (directions & 1) << 1; }
inline uint32_t bit_length(uint64_t x) { return x ? 64 - __builtin_clzll(x) : 0; }

// The lower port, the higher port, and the directions as seen from the lower.
using Path = uint32_t;

struct End {
  uint32_t port, far, directions;
};

inline uint32_t low(Path path) { return path >> 17; }
inline uint32_t high(Path path) { return path >> 2 & kMostPorts; }

inline End end_of(Path path, bool higher) {
  return higher ? End{high(path), low(path), flipped(path & 3)}
                : End{low(path), high(path), path & 3};
}

inline Path path_of(End end) {
  if (end.port > end.far || (end.port == end.far && end.directions == kArriving))
    end = {end.far, end.port, flipped(end.directions)};
  return end.port << 17 | end.far << 2 | end.directions;
}

struct State {
  Path* paths;
  uint32_t size;
  uint32_t cursor;  // in a ring that is partly paired: the port that ended the latest turn
  bool closed;      // the cycle is complete
};

// The layout of one table's keys: a set bit, then closed, cursor, settings, and the paths.
struct Format {
  Pairs ports;       // in order of removal, each with the most paths that can end there
  Numbers switches;  // vertices
  uint32_t paths = 0, edges = 0, words = 1;
  uint32_t closed_bits = 0, cursor_bits = 0, port_bits = 0, direction_bits = 0;

  uint32_t path_bits() const { return 2 * port_bits + direction_bits; }

  void lay_out() {
    port_bits = bit_length(ports.size());
    const size_t notes = 1 + closed_bits + cursor_bits + switches.size();
    words = (notes + size_t{paths} * path_bits() + 63) / 64;
  }

  uint32_t notes(const State& state) const {
    return (cursor_bits ? state.cursor << closed_bits : 0) | state.closed;
  }

  // Writes the paths' codes, which have the same order, and then one that is above them all.
  // `numbers` turns the paths' ports into places in `ports`.
  void encode(const Path* from, uint32_t size, const uint32_t* numbers, uint32_t* codes) const {
    const uint32_t shift = port_bits, directions = direction_bits, least = least_directions();
    for (uint32_t i = 0; i < size; ++i) {
      // The lower port is counted from 1, so that no path looks like the padding.
      const uint32_t ends = (numbers[low(from[i])] + 1) << shift | numbers[high(from[i])];
      codes[i] = ends << directions | ((from[i] & 3) - least);
    }
    codes[size] = UINT32_MAX;
  }

  // Merges two lists from `encode`, which have `size` paths together, into a key.
  void pack(uint32_t notes, Word settings, const uint32_t* a, const uint32_t* b, uint32_t size,
            Word* key) const {
    if (size > paths) throw std::logic_error("a state has more paths than its table");
    Word *const end = key + words, held = notes << 1 | 1;
    uint32_t used = 1 + closed_bits + cursor_bits;
    auto put = [&](Word value, uint32_t bits) {
      held |= value << used;
      if ((used += bits) < 64) return;
      *key++ = held, used -= 64;
      held = value >> (bits - used);
    };
    put(settings, switches.size());
    for (const uint32_t bits = path_bits(); size; --size) {
      const bool first = *a < *b;
      put(first ? *a : *b, bits);
      a += first, b += !first;
    }
    for (; key != end; held = 0) *key++ = held;
  }

  Word settings(const Word* key) const {
    return read(key, 1 + closed_bits + cursor_bits, switches.size());
  }

  // Appends the paths to `state`. `numbers` turns places in `ports` into the state's ports.
  void unpack(const Word* key, const uint32_t* numbers, State& state) const {
    state.closed |= read(key, 1, closed_bits);
    state.cursor |= read(key, 1 + closed_bits, cursor_bits);
    const uint32_t bits = path_bits(), shift = port_bits, directions = direction_bits;
    const uint32_t least = least_directions();
    Path *path = state.paths + state.size, *const end = path + paths;
    for (size_t at = 1 + closed_bits + cursor_bits + switches.size(); path != end; at += bits) {
      const uint32_t code = read(key, at, bits), ends = code >> directions;
      if (!code) break;
      *path++ = numbers[(ends >> shift) - 1] << 17 | numbers[ends & ((1 << shift) - 1)] << 2 |
                (least + (code & ((1 << directions) - 1)));
    }
    state.size = path - state.paths;
  }

 private:
  // With no bit every path goes both ways, and with one bit none does.
  uint32_t least_directions() const { return direction_bits ? kLeaving : kBoth; }

  static Word read(const Word* key, size_t at, uint32_t bits) {
    if (!bits) return 0;
    Word value = key[at / 64] >> at % 64;
    if (at % 64 + bits > 64) value |= key[at / 64 + 1] << (64 - at % 64);
    return value & ((Word{1} << bits) - 1);
  }
};

}  // namespace ruled
