// A ranked table: a record of residues for every multigraph on the boundary. A record's place in
// the order of shapes.hpp tells its multigraph, so no keys are stored.
#pragma once

#include <cstring>

#include "elimination/ranked/frontier.hpp"
#include "elimination/ranked/pages.hpp"

class RankedTable {
 public:
  const Frontier frontier;
  const uint64_t states;
  const size_t lanes;
  const size_t per_page;  // records, with room to read a whole vector at the last

  RankedTable(std::shared_ptr<Pages> pool, const Cut& cut, size_t lanes)
      : frontier(cut),
        states(Sizes()(frontier.degrees)),
        lanes(lanes),
        per_page((pool->bytes / sizeof(Residue) - kWidestVector) / std::max<size_t>(1, lanes)),
        pool_(std::move(pool)) {
    if (!lanes || !per_page) throw std::invalid_argument("a record must fit in a page");
    if (states == Sizes::kTooMany) throw std::bad_alloc();
    pages_.resize((states + per_page - 1) / per_page);
  }
  RankedTable(const RankedTable&) = delete;
  ~RankedTable() {
    for (Page& page : pages_) pool_->give_back(page);
  }

  size_t pages() const { return pages_.size(); }

  // Takes the pages for the states before `stop`.
  void extend(uint64_t stop) {
    for (; taken_ * per_page < stop; ++taken_) pages_.at(taken_) = pool_->take();
  }

  void release(size_t page) { pool_->give_back(pages_[page]); }

  // Calls visit(page, first state within it, states) for the parts of a range.
  template <class Visit>
  void each_part(uint64_t start, uint64_t size, Visit visit) const {
    for (size_t page = start / per_page, skipped = start % per_page; size; ++page, skipped = 0) {
      const size_t part = std::min<uint64_t>(size, per_page - skipped);
      visit(page, skipped, part);
      size -= part;
    }
  }

  // `copy` works like memcpy.
  template <class Copy>
  void write(uint64_t start, const Residue* records, size_t size, Copy copy) {
    each_part(start, size, [&](size_t index, size_t skipped, size_t part) {
      const Page& page = present(index);
      if (page.data)
        copy(page.data + skipped * lanes, records, part * lanes * sizeof(Residue));
      else
        pool_->write(page.offset + skipped * lanes * sizeof(Residue), records, part * lanes);
      records += part * lanes;
    });
  }

  // Some records from `start` on, and at most `size`. Those in a file go through the buffer.
  std::pair<const Residue*, size_t> read(uint64_t start, uint64_t size, Residue* buffer,
                                         size_t buffer_states) const {
    const Page& page = present(start / per_page);
    const size_t skipped = start % per_page;
    size = std::min<uint64_t>(size, per_page - skipped);
    if (page.data) return {page.data + skipped * lanes, size};
    size = std::min<uint64_t>(size, buffer_states);
    pool_->read(page.offset + skipped * lanes * sizeof(Residue), buffer, size * lanes);
    return {buffer, size};
  }

 private:
  const Page& present(size_t index) const {
    if (!pages_.at(index)) throw std::logic_error("a page of a table is gone");
    return pages_[index];
  }

  const std::shared_ptr<Pages> pool_;
  std::vector<Page> pages_;
  size_t taken_ = 0;
};

// Reads the states [start, stop) of a table in order. `ready` of them are at hand, from `at` on.
struct Reader {
  uint64_t start, stop;
  Residue* buffer = nullptr;
  size_t buffer_states = 0;
  const Residue* at = nullptr;
  size_t ready = 0;
  uint64_t fetched = 0;

  bool finished() const { return !ready && start + fetched == stop; }

  void refill(const RankedTable& table) {
    if (finished()) throw std::logic_error("a stream was read past its end");
    const uint64_t next = start + fetched;
    std::tie(at, ready) = table.read(next, stop - next, buffer, buffer_states);
    fetched += ready;
  }
};
