// An outcome is a set of paths that a step may add to a state, with the number of ways to do so.
// This file has lists of outcomes, and each thread's cache of such lists.
#pragma once

#include "elimination/hashed/table.hpp"

// Multigraphs to add to a state, each with the number by which its count is multiplied.
struct Outcomes {
  explicit Outcomes(const std::shared_ptr<Allowance>& allowance) : data(allowance) {}

  // One after another: a key's words, the factor's number of limbs, and its limbs.
  ChargedVector<Word> data;

  void append(const Word* key, size_t words, const Word* factor, size_t limbs) {
    limbs = significant_limbs(factor, limbs);
    data.insert(data.end(), key, key + words);
    data.push_back(limbs);
    data.insert(data.end(), factor, factor + limbs);
  }
};

// Outcomes by row, in an open hash table of (row, begin, end). A row has `words` words.
class OutcomeCache {
 public:
  explicit OutcomeCache(const std::shared_ptr<Allowance>& allowance)
      : outcomes_(allowance),
        rows_(allowance),
        most_words_(std::min<size_t>(1 << 21, allowance->limit / 512 + 1024)) {}

  const Word* outcomes() const { return outcomes_.data.data(); }

  __attribute__((always_inline)) const Word* find(const Word* row, size_t words) {
    const Word* entry = capacity_ ? slot_of(row, words) : nullptr;
    return entry && entry[0] ? entry : nullptr;
  }

  // Keeps what list(add) passes to add(key, factor). Returns null if there is no room for it.
  template <class List>
  const Word* learn(const std::vector<Word>& row, List list) {
    const size_t words = row.size();
    if (outcomes_.data.size() + rows_.size() > most_words_) clear();
    try {
      if (4 * ++filled_ > capacity_) grow(words);
      const size_t begin = outcomes_.data.size();
      list([&](const std::vector<Word>& key, const Natural& factor) {
        if (outcomes_.data.size() - begin > most_words_) throw std::bad_alloc();
        outcomes_.append(key.data(), key.size(), factor.data(), factor.size());
      });
      Word* entry = slot_of(row.data(), words);
      std::copy_n(row.data(), words, entry);
      entry[words] = begin, entry[words + 1] = outcomes_.data.size();
      return entry;
    } catch (const std::bad_alloc&) {
      clear();
      outcomes_.data.shrink_to_fit(), rows_.shrink_to_fit();
      return nullptr;
    }
  }

 private:
  __attribute__((always_inline)) Word* slot_of(const Word* row, size_t words) {
    for (size_t slot = Wide{hash_key(row, words, 0)} * capacity_ >> 64;; ++slot) {
      Word* entry = rows_.data() + (slot & (capacity_ - 1)) * (words + 2);
      if (same_key(entry, row, words) || entry[0] == 0) return entry;
    }
  }

  void grow(size_t words) {
    capacity_ = std::max<size_t>(16, 2 * capacity_);
    ChargedVector<Word> old(capacity_ * (words + 2), rows_.get_allocator());
    old.swap(rows_);
    for (size_t at = 0; at < old.size(); at += words + 2)
      if (old[at]) std::copy_n(&old[at], words + 2, slot_of(&old[at], words));
  }

  void clear() {
    outcomes_.data.clear(), rows_.clear();
    capacity_ = filled_ = 0;
  }

  Outcomes outcomes_;
  ChargedVector<Word> rows_;
  const size_t most_words_;
  size_t capacity_ = 0, filled_ = 0;
};
