// The pages that ranked tables lie in: in memory up to a number, and then in a scratch file.
//
// A page that a step has finished reading is soon taken again for its output. So the peak is well
// below two tables, and the system never has to clear a page twice.
#pragma once

#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "elimination/memory.hpp"
#include "elimination/ranked/residues.hpp"

struct Page {
  Residue* data = nullptr;  // if it is in memory
  int64_t offset = -1;      // if it is in the file

  explicit operator bool() const { return data || offset >= 0; }
};

// One thread at a time may take and give back pages. Any may read and write.
class Pages {
 public:
  const size_t bytes;  // of a page

  // `file` is an open descriptor, which the caller keeps, or -1.
  Pages(std::shared_ptr<Allowance> allowance, size_t bytes, size_t most_in_memory, int file)
      : bytes(bytes), allowance_(std::move(allowance)), unused_(most_in_memory), file_(file) {
    if (bytes == 0 || bytes % 64) throw std::invalid_argument("a page is whole cache lines");
  }

  Pages(const Pages&) = delete;

  bool has_file() const { return file_ >= 0; }

  Page take() {
    if (in_memory_.empty() && (unused_ || !has_file())) add_slab();
    if (in_memory_.empty() && in_file_.empty()) return {nullptr, int64_t(file_pages_++ * bytes)};
    std::vector<Page>& idle = in_memory_.empty() ? in_file_ : in_memory_;
    const Page page = idle.back();
    idle.pop_back();
    return page;
  }

  void give_back(Page& page) {
    if (page) (page.data ? in_memory_ : in_file_).push_back(page);
    page = {};
  }

  void read(int64_t offset, Residue* data, size_t size) const { move(pread, offset, data, size); }
  void write(int64_t offset, const Residue* data, size_t size) const {
    move(pwrite, offset, const_cast<Residue*>(data), size);
  }

 private:
  static constexpr size_t kSlabBytes = 2 << 20;  // a huge page

  void add_slab() {
    size_t pages = std::min({kSlabBytes, allowance_->limit / 32, allowance_->free() / 2}) / bytes;
    pages = std::max<size_t>(1, has_file() ? std::min(pages, unused_) : pages);
    slabs_.push_back(std::make_unique<Block>(allowance_, pages * bytes / sizeof(Word)));
    Residue* first = reinterpret_cast<Residue*>(slabs_.back()->data());
    for (size_t i = pages; i-- > 0;) in_memory_.push_back({first + i * bytes / sizeof(Residue)});
    unused_ -= std::min(unused_, pages);
  }

  template <class Call>
  void move(Call call, int64_t offset, Residue* data, size_t size) const {
    char* at = reinterpret_cast<char*>(data);
    for (size_t left = size * sizeof(Residue); left;) {
      const ssize_t moved = call(file_, at, left, offset);
      if (moved < 0 && errno == EINTR) continue;
      if (moved <= 0) throw std::system_error(moved ? errno : EIO, std::generic_category());
      at += moved, offset += moved, left -= moved;
    }
  }

  const std::shared_ptr<Allowance> allowance_;
  size_t unused_, file_pages_ = 0;
  const int file_;
  std::vector<std::unique_ptr<Block>> slabs_;
  std::vector<Page> in_memory_, in_file_;  // the idle ones
};
