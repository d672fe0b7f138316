// Goes through a table's states in order, a block at a time. A block is all the states that share
// their first rows, and it comes with the streams whose paths those rows allow.
#pragma once

#include "elimination/ranked/streams.hpp"

// A stream, and the place in Streams::paths of the first path that it has yet to meet.
struct Pending {
  uint32_t stream, paths;
};

class Walk {
 public:
  explicit Walk(const std::shared_ptr<Allowance>& allowance)
      : lists_(kSlots + 1, ChargedVector<Pending>(allowance)) {}

  // Blocks will have at most `limit` states. Returns the list to which the streams must be added.
  ChargedVector<Pending>& start(const Degrees& degrees, const Streams& streams, uint64_t limit) {
    root_ = degrees, paths_ = streams.paths.data(), limit_ = std::max<uint64_t>(1, limit);
    depth_ = 0, size_ = 0;
    lists_[0].clear();
    return lists_[0];
  }

  void start_with_all(const Degrees& degrees, const Streams& streams, uint64_t limit) {
    ChargedVector<Pending>& all = start(degrees, streams, limit);
    all.reserve(streams.list.size());
    for (const Stream& stream : streams.list) all.push_back({uint32_t(all.size()), stream.paths});
  }

  // Moves to the next block. After it has returned false, it must be started again.
  bool next(Sizes& sizes) {
    if (size_) {
      while (depth_ && !rows_[depth_ - 1].next()) --depth_;
      if (!depth_) return false;
      narrow();
    }
    while ((size_ = depth_ ? sizes(rows_[depth_ - 1].tally) : sizes(root_)) > limit_) {
      rows_[depth_] = Row(degrees());
      ++depth_;
      narrow();
    }
    return true;
  }

  const Degrees& degrees() const { return depth_ ? rows_[depth_ - 1].left : root_; }
  uint64_t size() const { return size_; }
  const ChargedVector<Pending>& pending() const { return lists_[depth_]; }

 private:
  void narrow() {
    const Row& row = rows_[depth_ - 1];
    const ChargedVector<Pending>& all = lists_[depth_ - 1];
    ChargedVector<Pending>& kept = lists_[depth_];
    kept.resize(all.size());
    Pending* next = kept.data();
    for (const Pending& each : all)
      if (const Path* rest = paths_after(row, paths_ + each.paths))
        *next++ = {each.stream, uint32_t(rest - paths_)};
    kept.resize(next - kept.data());
  }

  Degrees root_{};
  const Path* paths_ = nullptr;
  uint64_t limit_ = 1, size_ = 0;
  int depth_ = 0;
  Row rows_[kSlots];
  std::vector<ChargedVector<Pending>> lists_;
};
