// Makes a ranked table from the one before: a join with a smaller table and a removal, at once.
//
// Threads take the blocks of the output in order, as tasks. Each task reads a range of each
// stream, so all access to the tables is sequential, and no two tasks write to the same state.
// The step uses its input up: a page goes back once every stream has read it.
#pragma once

#include "common/halt.hpp"
#include "elimination/ranked/long_widening.hpp"
#include "elimination/ranked/workspace.hpp"

class RankedStep {
 public:
  const std::shared_ptr<Workspace> space;
  const std::shared_ptr<RankedTable> input, output;
  const Widening widening;
  const LongWidening long_widening{widening};
  const size_t leaf_states;
  Streams streams;

  RankedStep(std::shared_ptr<Workspace> space, std::shared_ptr<RankedTable> input,
             const std::vector<Joined>& joined, uint32_t degree, Boundary direct, const Cut& cut,
             size_t lanes, const CircuitWeights& weights, const Halt& halt)
      : space(space),
        input(input),
        output(std::make_shared<RankedTable>(space->pages, cut, lanes)),
        widening(space->first_primes(lanes), space->spare, std::min(input->lanes, lanes), lanes),
        leaf_states(
            std::clamp<size_t>(space->leaf_bytes / sizeof(Residue) / lanes, 1, kMostLeafStates)),
        streams(space->allowance, space->first_primes(input->lanes)),
        tasks_(space->allowance),
        positions_(space->allowance),
        unread_(input->pages()) {
    if (lanes < input->lanes) throw std::invalid_argument("counts never need fewer lanes");
    const Removal removal{input->frontier, output->frontier, degree, std::move(direct), weights};
    streams.build(removal, joined, sizes_, [&] { halt.check(); });
    positions_.reserve(streams.list.size());
    for (const Stream& stream : streams.list) {
      positions_.push_back(stream.start);
      input->each_part(stream.start, stream.size,
                       [&](size_t page, size_t, size_t states) { unread_[page] += states; });
    }
    for (size_t page = 0; page < unread_.size(); ++page)
      if (!unread_[page]) input->release(page);
    // Enough tasks for every thread, and none so large that its pages add to the peak.
    const uint64_t share =
        std::max<uint64_t>(kLeastTaskStates, output->states / 8 / space->threads);
    const uint64_t most = std::max(leaf_states, kTaskBytes / sizeof(Residue) / lanes);
    tasks_.start_with_all(output->frontier.degrees, streams, std::min(share, most));
  }

  RankedStep(const RankedStep&) = delete;

  // Calls fill(worker) for tasks, until those that are handed out reach this state of the output.
  template <class Fill>
  void run(uint64_t until, Fill fill) {
    auto work = [&](Worker& worker) {
      while (take(worker, until)) {
        if (space->pages->has_file()) share_buffer(worker);
        fill(worker);
        settle(worker);
      }
    };
    space->workers.lend(work, space->allowance, space->map_bytes);
  }

  // The output. Every state of every stream must have been read exactly once.
  std::shared_ptr<RankedTable> finish() const {
    auto left = [](uint64_t states) { return states != 0; };
    if (busy_ || handed_ != output->states || std::any_of(unread_.begin(), unread_.end(), left))
      throw std::logic_error("a step did not read all of its input");
    return output;
  }

 private:
  static constexpr size_t kLeastTaskStates = 1024, kTaskBytes = 2 << 20;

  bool take(Worker& worker, uint64_t until) {
    const std::lock_guard<std::mutex> lock(lock_);
    if (failed_ || handed_ >= std::min(until, output->states)) return false;
    failed_ = true;  // unless this reaches its end: other threads must not go on from half a move
    ++busy_;
    tasks_.next(sizes_);
    worker.position = handed_;
    output->extend(handed_ += tasks_.size());
    ChargedVector<Pending>& own = worker.leaves.start(tasks_.degrees(), streams, leaf_states);
    worker.readers.clear(), worker.weights.clear();
    for (const auto& [stream, paths] : tasks_.pending())
      if (const uint64_t size = containing(tasks_.degrees(), &streams.paths[paths], sizes_)) {
        own.push_back({uint32_t(own.size()), paths});
        worker.readers.push_back({positions_[stream], positions_[stream] + size});
        worker.weights.push_back(streams.list[stream].weight);
        positions_[stream] += size;
      }
    failed_ = false;
    return true;
  }

  // Each stream gets a part of the buffer in proportion to what it will read.
  void share_buffer(Worker& worker) const {
    const size_t lanes = input->lanes, room = space->read_bytes / sizeof(Residue) / lanes;
    uint64_t wanted = 0;
    for (const Reader& reader : worker.readers) wanted += reader.stop - reader.start;
    const size_t size = (room + worker.readers.size()) * lanes + kWidestVector;
    grow(worker.read_buffer, size);
    Residue* next = worker.read_buffer.data();
    for (Reader& reader : worker.readers) {
      reader.buffer = next;
      reader.buffer_states = 1 + Wide{reader.stop - reader.start} * room / wanted;
      next += reader.buffer_states * lanes;
    }
  }

  void settle(Worker& worker) {
    const std::lock_guard<std::mutex> lock(lock_);
    for (const Reader& reader : worker.readers) {
      if (!reader.finished()) throw std::logic_error("a stream was not read to its end");
      input->each_part(reader.start, reader.stop - reader.start,
                       [&](size_t page, size_t, size_t states) {
                         if (!(unread_[page] -= states)) input->release(page);
                       });
    }
    --busy_;
  }

  std::mutex lock_;  // for all that follows, and the pool of pages
  Sizes sizes_;
  Walk tasks_;
  ChargedVector<uint64_t> positions_;  // where each stream's next task starts to read
  std::vector<uint64_t> unread_;       // by page of the input: the reads to come
  uint64_t handed_ = 0, busy_ = 0;
  bool failed_ = false;
};
