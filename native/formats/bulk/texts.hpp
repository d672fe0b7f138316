// The different texts in a table's cells, numbered in order of first appearance.
#pragma once

#include <nanobind/nanobind.h>

#include <cstdint>
#include <cstring>
#include <functional>
#include <string_view>
#include <vector>

namespace bulk {

namespace nb = nanobind;
using Text = std::string_view;

inline nb::object owned(PyObject* made) {
  if (!made) throw nb::python_error();
  return nb::steal(made);
}

// An open-addressed table of texts in UTF-8. There are fewer than 2^31, as there are of cells.
class Texts {
 public:
  static constexpr uint32_t kAbsent = UINT32_MAX;

  static uint32_t hash_of(Text text) { return std::hash<Text>()(text); }

  size_t size() const { return strings_.size(); }
  PyObject* string(uint32_t number) const { return strings_[number].ptr(); }

  // Labels come in no order, so a caller asks for a text's slot, and then its bytes, in advance.
  void prefetch_slot(uint32_t hash) const { __builtin_prefetch(&slots_[hash & mask()]); }
  void prefetch_bytes(uint32_t hash) const {
    const Slot& slot = slots_[hash & mask()];
    if (slot.key & kLong) __builtin_prefetch(bytes_.data() + (slot.key ^ kLong));
  }

  uint32_t find(Text text) const { return slots_[place(text, hash_of(text))].number; }

  uint32_t add(Text text, uint32_t hash) {
    Slot& slot = slots_[place(text, hash)];
    if (slot.number != kAbsent) return slot.number;
    strings_.push_back(owned(PyUnicode_DecodeUTF8(text.data(), text.size(), "surrogatepass")));
    const uint32_t number = strings_.size() - 1;
    slot = {is_short(text) ? packed(text) : store(text), hash, number};
    if (2 * strings_.size() > slots_.size()) grow();
    return number;
  }

 private:
  // A key holds a short text itself, after its size. A long one's key is its place in `bytes_`.
  static constexpr uint64_t kLong = uint64_t{1} << 63;

  struct Slot {
    uint64_t key = 0;
    uint32_t hash = 0, number = kAbsent;
  };

  static bool is_short(Text text) { return text.size() < 8; }

  static uint64_t packed(Text text) {
    uint64_t key = text.size();
    for (unsigned char c : text) key = key << 8 | c;
    return key;
  }

  // Each long text follows its size.
  uint64_t store(Text text) {
    const uint64_t key = kLong | bytes_.size(), size = text.size();
    const char* head = reinterpret_cast<const char*>(&size);
    bytes_.insert(bytes_.end(), head, head + sizeof size);
    bytes_.insert(bytes_.end(), text.begin(), text.end());
    return key;
  }

  bool holds(uint64_t key, Text text) const {
    if (is_short(text)) return key == packed(text);
    if (!(key & kLong)) return false;
    const char* stored = bytes_.data() + (key ^ kLong);
    uint64_t size;
    std::memcpy(&size, stored, sizeof size);
    return Text(stored + sizeof size, size) == text;
  }

  size_t mask() const { return slots_.size() - 1; }

  size_t place(Text text, uint32_t hash) const {
    size_t at = hash & mask();
    while (slots_[at].number != kAbsent &&
           !(slots_[at].hash == hash && holds(slots_[at].key, text)))
      at = (at + 1) & mask();
    return at;
  }

  void grow() {
    std::vector<Slot> old(2 * slots_.size());
    old.swap(slots_);
    for (const Slot& slot : old) {
      if (slot.number == kAbsent) continue;
      size_t at = slot.hash & mask();
      while (slots_[at].number != kAbsent) at = (at + 1) & mask();
      slots_[at] = slot;
    }
  }

  std::vector<Slot> slots_ = std::vector<Slot>(64);
  std::vector<char> bytes_;
  std::vector<nb::object> strings_;
};

}  // namespace bulk
