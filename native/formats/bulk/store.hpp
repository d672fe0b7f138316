// The rows of a long table, with each cell as the number of its text.
#pragma once

#include <stdexcept>

#include "formats/bulk/cutter.hpp"
#include "formats/bulk/texts.hpp"

namespace bulk {

// How many cells ahead a loop asks for memory.
constexpr size_t kAhead = 16;

inline nb::bytes encoded(nb::handle text) {
  return nb::borrow<nb::bytes>(
      owned(PyUnicode_AsEncodedString(text.ptr(), "utf-8", "surrogatepass")));
}

inline Text view(const nb::bytes& bytes) { return {bytes.c_str(), bytes.size()}; }

class RowStore {
 public:
  explicit RowStore(char delimiter) : cutter_(delimiter) {}

  size_t size() const { return starts_.size() - 1; }
  const Texts& texts() const { return texts_; }
  uint32_t width(size_t row) const { return starts_[row + 1] - starts_[row]; }
  const uint32_t* cells(size_t row) const { return cells_.data() + starts_[row]; }

  void append(nb::tuple row) {
    require_room(row.size());
    std::vector<uint32_t> numbers;
    for (nb::handle cell : row) numbers.push_back(number(view(encoded(cell))));
    cells_.insert(cells_.end(), numbers.begin(), numbers.end());
    starts_.push_back(cells_.size());
  }

  uint32_t number(Text text) { return texts_.add(text, Texts::hash_of(text)); }

  // Appends the rows in a block of whole lines, from the byte `at` on. It stops at a line that it
  // is not sure of, or that would pass a limit. Gives that line's first byte and its number, the
  // number of cells taken, and the line of each row taken.
  nb::tuple take(nb::bytes block, size_t at, int64_t line, size_t most_rows, size_t most_cells) {
    const Text text = view(block);
    pending_.clear(), ends_.clear(), lines_.clear(), hashes_.clear();
    for (size_t end; size() + ends_.size() < most_rows && (end = text.find('\n', at)) != Text::npos;
         at = end + 1, ++line) {
      const size_t before = pending_.size();
      if (!cutter_.cut(text.substr(at, end - at), pending_)) break;
      if (cells_.size() + pending_.size() > most_cells) {
        pending_.resize(before);
        break;
      }
      if (pending_.size() == before) continue;
      ends_.push_back(cells_.size() + pending_.size());
      lines_.push_back(line);
    }
    const size_t count = pending_.size();
    require_room(count);
    for (Text cell : pending_) hashes_.push_back(Texts::hash_of(cell));
    for (size_t cell = 0; cell < count; ++cell) {
      if (cell + 2 * kAhead < count) texts_.prefetch_slot(hashes_[cell + 2 * kAhead]);
      if (cell + kAhead < count) texts_.prefetch_bytes(hashes_[cell + kAhead]);
      cells_.push_back(texts_.add(pending_[cell], hashes_[cell]));
    }
    starts_.insert(starts_.end(), ends_.begin(), ends_.end());
    return nb::make_tuple(at, line, count, nb::bytes(lines_.data(), 8 * lines_.size()));
  }

 private:
  // The reader's limits on cells and on a line's length keep well below this.
  void require_room(size_t more) const {
    if ((cells_.size() + more) >> 31) throw std::length_error("too many cells");
  }

  Cutter cutter_;
  Texts texts_;
  std::vector<uint32_t> cells_, starts_{0};
  // For the lines that `take` has in hand.
  std::vector<Text> pending_;
  std::vector<uint32_t> ends_, hashes_;
  std::vector<int64_t> lines_;
};

}  // namespace bulk
