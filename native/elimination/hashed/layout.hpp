// How a multigraph on the boundary is packed into a key: a bit field per pair of ports.
//
// A field is wide enough for the most paths that can join its ports, and lies within one word, so
// adding multigraphs is adding keys. Bit 0 is always set, which tells a key from an empty slot.
#pragma once

#include <algorithm>

#include "common/natural.hpp"
#include "elimination/ports.hpp"

struct Field {
  Port low, high;
  uint32_t width, offset;

  Word mask() const { return ((Word{1} << width) - 1) << offset % 64; }
  uint32_t read(const Word* key) const { return (key[offset / 64] & mask()) >> offset % 64; }
  void add(Word* key, Word paths) const { key[offset / 64] += paths << offset % 64; }
};

class Layout {
 public:
  bool directed;
  Boundary boundary;
  std::vector<Field> fields;  // in order of their ports
  size_t words = 1;

  // Fields stay where `before` had them if that takes no more words, so that few bits move.
  Layout(bool directed, Boundary ports, const Layout* before = nullptr)
      : directed(directed), boundary(std::move(ports)) {
    for (auto p = boundary.begin(); p != boundary.end(); ++p)
      for (auto q = std::next(p); q != boundary.end(); ++q)
        if (can_pair(directed, p->first, q->first) && vertex(p->first) != vertex(q->first)) {
          const uint32_t width = 32 - __builtin_clz(std::min(p->second, q->second));
          fields.push_back({p->first, q->first, width, 0});
        }
    words = place(fields, nullptr);
    std::vector<Field> stable = fields;
    if (before && place(stable, before) <= words) fields = stable;
  }

  uint32_t vertex(Port port) const { return port >> directed; }

  const Field* find(Port p, Port q) const {
    const std::pair<Port, Port> pair = std::minmax(p, q);
    const auto found =
        std::lower_bound(fields.begin(), fields.end(), pair, [](const Field& field, auto wanted) {
          return std::make_pair(field.low, field.high) < wanted;
        });
    return found != fields.end() && found->low == pair.first && found->high == pair.second
               ? &*found
               : nullptr;
  }

  State decode(const Word* key) const {
    State state;
    for (const Field& field : fields)
      if (const uint32_t paths = field.read(key)) state.emplace_back(field.low, field.high, paths);
    return state;
  }

  std::vector<Word> encode(const State& state) const {
    std::vector<Word> key(words);
    key[0] = 1;
    for (const auto& [p, q, paths] : state) {
      const Field* field = find(p, q);
      if (!field || Word{paths} >> field->width) throw std::invalid_argument("no such state");
      field->add(key.data(), paths);
    }
    return key;
  }

 private:
  // First fit, widest first. Returns the number of words.
  static size_t place(std::vector<Field>& fields, const Layout* before) {
    std::vector<Word> used(before ? before->words : 1);
    used[0] = 1;
    std::vector<Field*> homeless;
    for (Field& field : fields) {
      const Field* old = before ? before->find(field.low, field.high) : nullptr;
      if (old && old->width == field.width) {
        field.offset = old->offset;
        used[field.offset / 64] |= field.mask();
      } else {
        homeless.push_back(&field);
      }
    }
    std::stable_sort(homeless.begin(), homeless.end(),
                     [](const Field* a, const Field* b) { return a->width > b->width; });
    uint32_t offset = 0, width = 0;
    for (Field* field : homeless) {
      if (field->width != width) offset = 0, width = field->width;
      for (;; ++offset) {
        if (offset / 64 == used.size()) used.push_back(0);
        field->offset = offset;
        if (offset % 64 + width <= 64 && !(used[offset / 64] & field->mask())) break;
      }
      used[offset / 64] |= field->mask();
    }
    while (used.back() == 0) used.pop_back();
    return used.size();
  }
};
