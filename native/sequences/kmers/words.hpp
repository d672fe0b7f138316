// Numbers the words of one length in a text, in alphabetical order. Nothing is hashed, so two
// words get the same number only if they are equal.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <numeric>
#include <string_view>
#include <utility>
#include <vector>

#include "common/halt.hpp"

namespace kmers {

using Numbers = std::vector<uint32_t>;

// The letters that occur in a text, numbered from 0 in alphabetical order.
struct Alphabet {
  explicit Alphabet(std::string_view text) {
    for (uint8_t letter : text) codes[letter] = 1;
    for (uint32_t letter = '*'; letter <= 'z'; ++letter) size += std::exchange(codes[letter], size);
    while (1u << bits < size) ++bits;
  }

  uint32_t operator()(uint8_t letter) const { return codes[letter]; }

  std::array<uint8_t, 256> codes{};
  uint32_t size = 0, bits = 1;
};

// The word at each place of a text has the number `ranks[place]`, which is below `bound`.
class Words {
 public:
  // The text has at least `length` letters, and fewer than 2^32 - 1.
  Words(std::string_view text, const Alphabet& alphabet, size_t length, const Halt& halt) {
    size_t known = std::min<size_t>(length, 63 / alphabet.bits);
    const uint32_t bits = alphabet.bits;
    const uint64_t mask = (uint64_t{1} << known * bits) - 1;
    auto each_packed = [&](auto visit) {
      uint64_t word = 0;
      for (size_t i = 0; i < known; ++i) word = word << bits | alphabet(text[i]);
      visit(0, word);
      for (size_t i = known; i < text.size(); ++i)
        visit(i + 1 - known, (word = word << bits | alphabet(text[i])) & mask);
    };
    ranks.resize(text.size() + 1 - known);
    if (mask < std::clamp<size_t>(2 * text.size(), 2048, 1u << 31)) {
      // So few words are possible that their letters can serve as their numbers.
      each_packed([&](size_t place, uint64_t word) { ranks[place] = word; });
      bound = mask + 1;
      return;
    }
    renumber(each_packed, mask, halt);
    // Two overlapping words make a longer one. Once all differ, more letters change nothing.
    while (known < length && bound < ranks.size()) {
      const size_t shift = std::min(known, length - known), count = ranks.size() - shift;
      const uint64_t base = bound;
      auto each_pair = [&](auto visit) {
        for (size_t i = 0; i < count; ++i) visit(i, ranks[i] * base + ranks[i + shift]);
      };
      renumber(each_pair, base * base - 1, halt);
      ranks.resize(count);
      known += shift;
    }
    ranks.resize(text.size() + 1 - length);
  }

  Numbers ranks;
  uint32_t bound = 0;

 private:
  // Ranks the keys that `each` visits: into buckets by their top bits, and then by sorting.
  template <class Each>
  void renumber(Each each, uint64_t greatest, const Halt& halt) {
    struct Item {
      uint64_t key;
      uint32_t place;
    };
    int shift = 0;
    while (greatest >> shift > std::min<size_t>(ranks.size(), 1 << 16)) ++shift;
    Numbers ends((greatest >> shift) + 2);
    each([&](size_t, uint64_t key) { ++ends[(key >> shift) + 1]; });
    std::partial_sum(ends.begin(), ends.end(), ends.begin());
    std::vector<Item> items(ends.back());
    each([&](size_t place, uint64_t key) {
      halt.check();
      items[ends[key >> shift]++] = {key, static_cast<uint32_t>(place)};
    });
    auto before = [&](const Item& a, const Item& b) { return halt.check(), a.key < b.key; };
    uint32_t begin = 0;
    bound = 0;
    for (uint32_t end : ends) {
      // A long repeat fills a bucket with one key.
      if (!std::is_sorted(items.begin() + begin, items.begin() + end, before))
        std::sort(items.begin() + begin, items.begin() + end, before);
      for (uint32_t i = begin; i < end; ++i) {
        bound += i == begin || items[i].key != items[i - 1].key;
        ranks[items[i].place] = bound - 1;
      }
      begin = end;
    }
  }
};

}  // namespace kmers
