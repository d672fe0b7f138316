// Converts a key from one table's layout to the next one's, keeping the paths that both can hold.
#pragma once

#include "elimination/hashed/layout.hpp"

class Transfer {
 public:
  Transfer(const Layout& from, const Layout& to) : kept_(to.words), moved_(from.words) {
    places_.resize(64 * from.words);
    kept_[0] = 1;
    for (const Field& field : from.fields) {
      const Field* target = to.find(field.low, field.high);
      if (!target) continue;
      if (target->offset == field.offset) {
        kept_[field.offset / 64] |= field.mask();
        continue;
      }
      moved_[field.offset / 64] |= field.mask();
      for (uint32_t bit = 0; bit < field.width; ++bit)
        places_[field.offset + bit] = target->offset + bit;
    }
  }

  __attribute__((always_inline)) void operator()(const Word* key, size_t from_words, Word* out,
                                                 size_t words) const {
    for (size_t i = 0; i < words; ++i) out[i] = i < from_words ? key[i] & kept_[i] : 0;
    for (size_t i = 0; i < from_words; ++i)
      for (Word bits = key[i] & moved_[i]; bits; bits &= bits - 1) {
        const uint32_t place = places_[64 * i + __builtin_ctzll(bits)];
        for (size_t j = 0; j < words; ++j) out[j] |= Word{j == place / 64} << place % 64;
      }
  }

 private:
  std::vector<Word> kept_, moved_;
  std::vector<uint32_t> places_;
};
