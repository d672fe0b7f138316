// Zeroed memory that is charged to an allowance, so that a count stops before the system stops it.
#pragma once

#include <sys/mman.h>

#include <atomic>
#include <cstdlib>
#include <memory>
#include <new>

#include "elimination/hashed/natural.hpp"

struct Allowance {
  explicit Allowance(size_t limit) : limit(limit) {}
  const size_t limit;
  std::atomic<size_t> used{0};
};

class Block {
 public:
  Block(std::shared_ptr<Allowance> allowance, size_t words)
      : allowance_(std::move(allowance)), bytes_(words * sizeof(Word)) {
    if (allowance_->used.fetch_add(bytes_) + bytes_ <= allowance_->limit) acquire();
    if (!data_) {
      allowance_->used -= bytes_;
      throw std::bad_alloc();
    }
  }
  Block(const Block&) = delete;
  ~Block() {
    if (mapping_)
      munmap(mapping_, bytes_ + kHugePage);
    else
      std::free(data_);
    allowance_->used -= bytes_;
  }

  Word* data() const { return data_; }

 private:
  static constexpr size_t kHugePage = 2 << 20;

  // Random access to a large table is mostly TLB misses unless it lies in huge pages.
  void acquire() {
    if (bytes_ < kHugePage) {
      data_ = static_cast<Word*>(std::calloc(bytes_, 1));
      return;
    }
    void* mapping = mmap(nullptr, bytes_ + kHugePage, PROT_READ | PROT_WRITE,
                         MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapping == MAP_FAILED) return;
    mapping_ = mapping;
    data_ = reinterpret_cast<Word*>((reinterpret_cast<uintptr_t>(mapping) + kHugePage - 1) &
                                    ~(kHugePage - 1));
#ifdef MADV_HUGEPAGE
    madvise(data_, bytes_, MADV_HUGEPAGE);
#endif
  }

  std::shared_ptr<Allowance> allowance_;
  size_t bytes_;
  void* mapping_ = nullptr;
  Word* data_ = nullptr;
};
