// The records of a hash table, each a key and then a count: their sizes, and the hash of a key.
#pragma once

#include <array>
#include <vector>

#include "common/natural.hpp"

// The words of a key and the limbs of a count; a record is one after the other. Common sizes are
// template arguments so that their loops unroll, and 0 stands for any size.
template <size_t Words, size_t Limbs>
struct Shape {
  size_t any_words, any_limbs;
  size_t words() const { return Words ? Words : any_words; }
  size_t limbs() const { return Limbs ? Limbs : any_limbs; }
  size_t stride() const { return words() + limbs(); }

  // Zeroed room for a key or a count, which for a fixed shape can stay in registers.
  auto new_key() const { return room<Words>(words()); }
  auto new_count() const { return room<Limbs>(limbs()); }

 private:
  template <size_t Size>
  static auto room([[maybe_unused]] size_t size) {
    if constexpr (Size == 0)
      return std::vector<Word>(size);
    else
      return std::array<Word, Size>{};
  }
};

template <size_t Words, class Work>
void with_limbs(size_t words, size_t limbs, Work work) {
  if constexpr (Words != 0) {
    if (limbs == 1) return work(Shape<Words, 1>{});
    if (limbs == 2) return work(Shape<Words, 2>{});
  }
  work(Shape<Words, 0>{words, limbs});
}

template <class Work>
void with_shape(size_t words, size_t limbs, Work work) {
  if (words == 1) return with_limbs<1>(words, limbs, work);
  if (words == 2) return with_limbs<2>(words, limbs, work);
  if (words == 3) return with_limbs<3>(words, limbs, work);
  with_limbs<0>(words, limbs, work);
}

__attribute__((always_inline)) inline Word hash_key(const Word* key, size_t words, Word seed) {
  for (size_t i = 0; i < words; ++i) {
    const Wide product = Wide{seed ^ key[i]} * 0x9e3779b97f4a7c15;
    seed = static_cast<Word>(product >> 64) ^ static_cast<Word>(product);
  }
  return seed * 0xd6e8feb86659fd93;
}

__attribute__((always_inline)) inline bool same_key(const Word* a, const Word* b, size_t words) {
  Word difference = 0;
  for (size_t i = 0; i < words; ++i) difference |= a[i] ^ b[i];
  return difference == 0;
}
