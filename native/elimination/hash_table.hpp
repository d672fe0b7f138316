// A map from keys to counts, which several threads can add to. Bit 0 of a key is always set.
#pragma once

#include <mutex>

#include "elimination/memory.hpp"
#include "elimination/records.hpp"

class HashTable {
 public:
  static constexpr size_t kMostShards = 64;

  // How a value joins the one that a key has so far, which at first is all zeros.
  using Sum = void (*)(Word* sum, const Word* value, size_t limbs);

  const size_t words, limbs;
  const std::shared_ptr<Allowance> allowance;

  HashTable(size_t words, size_t limbs, size_t slots, std::shared_ptr<Allowance> allowance)
      : words(words),
        limbs(limbs),
        allowance(std::move(allowance)),
        shard_bits_(slots < 1 << 13   ? 0
                    : slots < 1 << 26 ? 4
                                      : 6),
        shards_(1 << shard_bits_) {
    // Each table hashes differently: filling one in the order of another would pile up its slots.
    static std::atomic<Word> tables{0};
    const Word number = ++tables;
    seed_ = hash_key(&number, 1, 0);
    const size_t capacity = (slots >> shard_bits_) / 8 * 8 + 8;
    const auto block = std::make_shared<Block>(this->allowance, capacity * shards() * stride());
    for (size_t s = 0; s < shards(); ++s)
      shards_[s].slots = {block, block->data() + s * capacity * stride(), capacity};
  }

  HashTable(const HashTable&) = delete;

  size_t stride() const { return words + limbs; }
  size_t shards() const { return shards_.size(); }
  Word seed() const { return seed_; }
  size_t shard_of(Word hash) const { return hash >> 1 >> (63 - shard_bits_); }

  size_t states() const {
    size_t total = 0;
    for (const Shard& shard : shards_) total += shard.states;
    return total;
  }

  size_t slots() const {
    size_t total = 0;
    for (const Shard& shard : shards_) total += shard.slots.capacity;
    return total;
  }

  // Calls visit(record) for the states in slots [start, stop).
  template <class Visit>
  __attribute__((always_inline)) void scan(size_t start, size_t stop, Visit visit) const {
    const size_t step = stride();
    size_t first = 0;
    for (const Shard& shard : shards_) {
      const size_t last = std::min(stop, first + shard.slots.capacity);
      for (size_t slot = std::max(start, first); slot < last;) {
        // Gathering first, without a branch, saves a misprediction at every other slot.
        const Word* full[128];
        size_t found = 0;
        for (const size_t end = std::min(last, slot + 128); slot < end; ++slot) {
          full[found] = shard.slots.data + (slot - first) * step;
          found += *full[found] != 0;
        }
        for (size_t i = 0; i < found; ++i) visit(full[i]);
      }
      first += shard.slots.capacity;
    }
  }

  // Adds `count` records of one shard. Each is preceded by its hash.
  template <Sum sum = add_to, class S>
  void add(S shape, size_t index, const Word* batch, size_t count) {
    constexpr size_t kAhead = 24;
    Shard& shard = shards_[index];
    const std::lock_guard<std::mutex> lock(shard.lock);
    const size_t step = shape.stride() + 1;
    // Left to itself, GCC finds that this function has no effect and drops the calls.
    auto prefetch = [&](size_t i) __attribute__((always_inline)) {
      const Word* slot = home(shape, shard.slots, batch[i * step]);
      __builtin_prefetch(slot, 0, 2);
      __builtin_prefetch(slot + 2 * shape.stride() - 1, 0, 2);
      if (shape.stride() > 4) __builtin_prefetch(slot + 8, 0, 2);
    };
    for (size_t i = 0; i < std::min(kAhead, count); ++i) prefetch(i);
    for (size_t i = 0; i < count; ++i) {
      if (i + kAhead < count) prefetch(i + kAhead);
      if (16 * shard.states >= 14 * shard.slots.capacity) grow(shard);
      shard.states += insert<sum>(shape, shard.slots, batch[i * step], batch + i * step + 1);
    }
  }

  void add(const Word* record) {
    std::vector<Word> entry{hash_key(record, words, seed_)};
    entry.insert(entry.end(), record, record + stride());
    add(Shape<0, 0>{words, limbs}, shard_of(entry[0]), entry.data(), 1);
  }

  // The record with this key, or null.
  const Word* find(const Word* key) const {
    const Shape<0, 0> shape{words, limbs};
    const Word hash = hash_key(key, words, seed_);
    const Word* slot = probe(shape, shards_[shard_of(hash)].slots, hash, key);
    return slot[0] ? slot : nullptr;
  }

 private:
  struct Slots {
    std::shared_ptr<Block> block;
    Word* data;
    size_t capacity;
  };
  struct alignas(64) Shard {
    std::mutex lock;
    Slots slots;
    size_t states = 0;
  };

  template <class S>
  Word* home(S shape, const Slots& slots, Word hash) const {
    const size_t slot = Wide{hash << shard_bits_} * slots.capacity >> 64;
    return slots.data + slot * shape.stride();
  }

  // The slot that has this key, or else the empty one where it belongs.
  template <class S>
  __attribute__((always_inline)) Word* probe(S shape, const Slots& slots, Word hash,
                                             const Word* __restrict key) const {
    const Word* end = slots.data + slots.capacity * shape.stride();
    Word* slot = home(shape, slots, hash);
    while ((slot[0] != 0) & !same_key(slot, key, shape.words()))
      if ((slot += shape.stride()) == end) slot = slots.data;
    return slot;
  }

  // Returns whether the state is new.
  template <Sum sum = add_to, class S>
  __attribute__((always_inline)) bool insert(S shape, const Slots& slots, Word hash,
                                             const Word* __restrict record) const {
    Word* slot = probe(shape, slots, hash, record);
    const bool fresh = slot[0] == 0;
    for (size_t i = 0; i < shape.words(); ++i) slot[i] = record[i];
    sum(slot + shape.words(), record + shape.words(), shape.limbs());
    return fresh;
  }

  __attribute__((noinline)) void grow(Shard& shard) {
    const size_t capacity = shard.slots.capacity * 2;
    const auto block = std::make_shared<Block>(allowance, capacity * stride());
    const Slots larger{block, block->data(), capacity};
    for (size_t slot = 0; slot < shard.slots.capacity; ++slot)
      if (const Word* record = shard.slots.data + slot * stride(); record[0])
        insert(Shape<0, 0>{words, limbs}, larger, hash_key(record, words, seed_), record);
    shard.slots = larger;
  }

  int shard_bits_;
  std::vector<Shard> shards_;
  Word seed_;
};
