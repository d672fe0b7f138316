// Memory that is charged to an allowance, the bytes that a count may use. So a count that needs too
// much stops with an error before the system kills it.
#pragma once

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <memory>
#include <new>

#include "common/natural.hpp"

class Allowance {
 public:
  explicit Allowance(size_t limit) : limit(limit) {}

  const size_t limit;

  size_t free() const { return limit - std::min(limit, used_.load()); }

  // Zeroed memory. Throws bad_alloc at the limit.
  void* take(size_t bytes) {
    void* data = used_.fetch_add(bytes) + bytes <= limit ? acquire(bytes) : nullptr;
    if (data) return data;
    used_ -= bytes;
    throw std::bad_alloc();
  }

  void give_back(void* data, size_t bytes) {
    if (bytes < kHugePage)
      std::free(data);
    else
      munmap(data, bytes);
    used_ -= bytes;
  }

 private:
  static constexpr size_t kHugePage = 2 << 20;

  // Random access to a large table is mostly TLB misses unless it lies in huge pages.
  static void* acquire(size_t bytes) {
    if (bytes < kHugePage) return std::calloc(bytes + !bytes, 1);
    const size_t whole = (bytes + 2 * kHugePage - 1) / kHugePage * kHugePage;
    void* mapping =
        mmap(nullptr, whole, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapping == MAP_FAILED) return nullptr;
    const size_t page = sysconf(_SC_PAGESIZE), kept = (bytes + page - 1) / page * page;
    const size_t before = -reinterpret_cast<uintptr_t>(mapping) % kHugePage;
    char* data = static_cast<char*>(mapping) + before;
    if (before) munmap(mapping, before);
    munmap(data + kept, whole - before - kept);
#ifdef MADV_HUGEPAGE
    madvise(data, bytes, MADV_HUGEPAGE);
#endif
    return data;
  }

  std::atomic<size_t> used_{0};
};

// Zeroed words, whose pages are not touched until they are used.
class Block {
 public:
  Block(std::shared_ptr<Allowance> allowance, size_t words)
      : allowance_(std::move(allowance)),
        bytes_(words * sizeof(Word)),
        data_(static_cast<Word*>(allowance_->take(bytes_))) {}
  Block(const Block&) = delete;
  ~Block() { allowance_->give_back(data_, bytes_); }

  Word* data() const { return data_; }

 private:
  const std::shared_ptr<Allowance> allowance_;
  const size_t bytes_;
  Word* const data_;
};

// The allocator of a ChargedVector, which is constructed from an allowance.
template <class T>
struct Charged {
  using value_type = T;

  Charged(const std::shared_ptr<Allowance>& allowance) : allowance(allowance) {}
  Charged(const Charged&) = default;  // a move must leave an allocator as it was
  template <class U>
  Charged(const Charged<U>& other) : allowance(other.allowance) {}
  Charged& operator=(const Charged&) = default;

  T* allocate(size_t size) { return static_cast<T*>(allowance->take(size * sizeof(T))); }
  void deallocate(T* data, size_t size) { allowance->give_back(data, size * sizeof(T)); }
  bool operator==(const Charged& other) const { return allowance == other.allowance; }
  bool operator!=(const Charged& other) const { return allowance != other.allowance; }

  std::shared_ptr<Allowance> allowance;
};

template <class T>
using ChargedVector = std::vector<T, Charged<T>>;

// Makes a buffer at least this long. It may lose its contents, which spares holding two at once.
template <class T>
void grow(ChargedVector<T>& buffer, size_t size) {
  if (buffer.size() >= size) return;
  buffer.clear(), buffer.shrink_to_fit();
  buffer.resize(size);
}
