// A state's row is its paths that end at the vertex being removed. Many states have the same row,
// so this remembers what the turns make of each.
#pragma once

#include "elimination/memory.hpp"
#include "elimination/ruled/keys.hpp"

namespace ruled {

class RowCache {
 public:
  explicit RowCache(const std::shared_ptr<Allowance>& allowance)
      : data_(allowance),
        places_(allowance),
        most_(std::min<size_t>(1 << 18, allowance->limit / 256)) {}

  // What learn(list) appends to the list for this row, from its first number to past its last.
  template <class Learn>
  std::pair<const uint32_t*, const uint32_t*> outcomes(const State& row, bool may_close,
                                                       Learn learn) {
    const uint32_t head = (row.cursor << 2 | may_close << 1 | row.closed) << 16 | row.size;
    Word hash = head;
    for (uint32_t i = 0; i < row.size; ++i) hash = (hash ^ row.paths[i]) * 0x9e3779b97f4a7c15;
    if (places_.empty() || data_.size() > most_) data_.assign(1, 0), places_.assign(kPlaces, 0);
    // An entry is the head, the row, the place of the entry's end, and the outcomes.
    uint32_t& place = places_[(hash >> 40) % kPlaces];
    bool known = place && data_[place] == head;
    for (uint32_t i = 0; known && i < row.size; ++i) known = data_[place + 1 + i] == row.paths[i];
    if (!known) {
      place = data_.size();
      data_.push_back(head);
      data_.insert(data_.end(), row.paths, row.paths + row.size);
      data_.push_back(0);
      learn(data_);
      data_[place + 1 + row.size] = data_.size();
    }
    return {data_.data() + place + row.size + 2, data_.data() + data_[place + 1 + row.size]};
  }

 private:
  static constexpr size_t kPlaces = 4096;

  ChargedVector<uint32_t> data_, places_;
  const size_t most_;
};

}  // namespace ruled
