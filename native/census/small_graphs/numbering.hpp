// Numbers the distinct keys that it is given, from 0. Its memory is kept from one use to the next.
#pragma once

#include <algorithm>

#include "common/natural.hpp"

template <class Key>
class Numbering {
 public:
  size_t size() const { return size_; }
  Key operator[](size_t number) const { return keys_[number]; }

  void clear(size_t expected) {
    size_ = 0;
    resize(std::max(6, 66 - __builtin_clzll(expected | 1)));
  }

  // A new key gets the number that size() had before the call.
  __attribute__((always_inline)) size_t number(Key key) {
    uint32_t* slot = slot_of(key);
    if (*slot) return *slot - 1;
    keys_[size_] = key;
    *slot = ++size_;
    if (size_ > mask_ / 2) resize(65 - shift_);
    return size_ - 1;
  }

 private:
  __attribute__((always_inline)) uint32_t* slot_of(Key key) {
    Word hash = Word(key) * 0x9e3779b97f4a7c15;
    if constexpr (sizeof(Key) > sizeof(Word)) hash += Word(key >> 64) * 0xc2b2ae3d27d4eb4f;
    size_t at = (hash ^ hash >> 32) * 0xd6e8feb86659fd93 >> shift_;
    while (slots_[at] && keys_[slots_[at] - 1] != key) at = (at + 1) & mask_;
    return &slots_[at];
  }

  void resize(int bits) {
    shift_ = 64 - bits, mask_ = (size_t{1} << bits) - 1;
    slots_.assign(mask_ + 1, 0);
    if (keys_.size() <= mask_ / 2) keys_.resize(mask_ / 2 + 1);
    for (size_t i = 0; i < size_; ++i) *slot_of(keys_[i]) = i + 1;
  }

  std::vector<Key> keys_;
  std::vector<uint32_t> slots_;  // a key's number plus 1, or 0
  size_t size_ = 0, mask_ = 0, shift_ = 0;
};
