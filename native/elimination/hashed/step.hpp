// One pass over a table that makes the next: the removal of a vertex, or a join with another table.
//
// Either way a state keeps most of its paths, and gains each of a list of outcomes. For a removal
// the list depends on the state's row, the paths that end at the vertex; for a join it is the
// other table.
#pragma once

#include "common/halt.hpp"
#include "elimination/hashed/pairings.hpp"
#include "elimination/hashed/table.hpp"

// Carries the paths that two layouts share from a key of one to a key of the other.
class Transfer {
 public:
  Transfer(const Layout& from, const Layout& to) : kept_(to.words), moved_(from.words) {
    places_.resize(64 * from.words);
    kept_[0] = 1;
    for (const Field& field : from.fields) {
      const Field* target = to.find(field.low, field.high);
      if (!target) continue;
      if (target->offset == field.offset) {
        kept_[field.offset / 64] |= field.mask();
        continue;
      }
      moved_[field.offset / 64] |= field.mask();
      for (uint32_t bit = 0; bit < field.width; ++bit)
        places_[field.offset + bit] = target->offset + bit;
    }
  }

  __attribute__((always_inline)) void operator()(const Word* key, size_t from_words, Word* out,
                                                 size_t words) const {
    for (size_t i = 0; i < words; ++i) out[i] = i < from_words ? key[i] & kept_[i] : 0;
    for (size_t i = 0; i < from_words; ++i)
      for (Word bits = key[i] & moved_[i]; bits; bits &= bits - 1) {
        const uint32_t place = places_[64 * i + __builtin_ctzll(bits)];
        for (size_t j = 0; j < words; ++j) out[j] |= Word{j == place / 64} << place % 64;
      }
  }

 private:
  std::vector<Word> kept_, moved_;
  std::vector<uint32_t> places_;
};

class Step {
 public:
  // Removes `vertex`, whose edges to vertices that are still there go to the ports `direct`.
  Step(std::shared_ptr<Table> input, uint32_t vertex, uint32_t degree, Boundary direct,
       size_t limbs)
      : Step(input, direct, vertex, limbs) {
    degree_ = degree;
    direct_ = std::move(direct);
    for (const Field& field : input->layout.fields) {
      const bool low = layout.vertex(field.low) == vertex;
      if (!low && layout.vertex(field.high) != vertex) continue;
      row_fields_.push_back({field, low ? field.high : field.low});
      row_mask_[field.offset / 64] |= field.mask();
    }
  }

  Step(std::shared_ptr<Table> input, const Table& other, size_t limbs)
      : Step(input, other.layout.boundary, UINT32_MAX, limbs) {
    joins_ = true;
    const Transfer transfer(other.layout, layout);
    std::vector<Word> key(layout.words);
    other.scan(0, SIZE_MAX, [&](const Word* record) {
      transfer(record, other.layout.words, key.data(), key.size());
      key[0] -= 1;
      joined_.append(key.data(), key.size(), record + other.layout.words, other.limbs);
    });
  }

  Step(const Step&) = delete;

  const std::shared_ptr<Table> input;
  const Layout layout;  // of the output
  const size_t limbs;

  // Adds to `output` what the states in slots [start, stop) of the input become.
  void run(Table& output, size_t start, size_t stop, const Halt& halt) {
    if (output.layout.boundary != layout.boundary || output.limbs != limbs)
      throw std::invalid_argument("that table is not this step's output");
    std::unique_ptr<Worker> worker = borrow_worker();
    with_shape(layout.words, limbs, [&](auto shape) {
      if (input->layout.words == layout.words && input->limbs == limbs)
        fill(shape, shape, *worker, output, start, stop, halt);
      else
        fill(input_shape(), shape, *worker, output, start, stop, halt);
    });
    const std::lock_guard<std::mutex> lock(idle_lock_);
    idle_.push_back(std::move(worker));
  }

  // Calls visit(key, source record, weight) for each way that a state of slots [start, stop)
  // leads to an output state, if wanted(key).
  template <class Wanted, class Visit>
  void trace(size_t start, size_t stop, const Halt& halt, Wanted wanted, Visit visit) {
    Worker worker;
    std::vector<Word> key(layout.words), weight(limbs);
    each_outcome(input_shape(), Shape<0, 0>{layout.words, limbs}, worker, start, stop, halt,
                 [&](const Word* source, const Word* kept, const Word* count, const Word* outcome) {
                   for (size_t i = 0; i < key.size(); ++i) key[i] = kept[i] + outcome[i];
                   if (!wanted(key)) return;
                   const Word* factor = outcome + key.size();
                   multiply(weight.data(), count, limbs, factor + 1, factor[0]);
                   visit(key, source, weight);
                 });
  }

 private:
  static constexpr size_t kMostCachedWords = 1 << 21;

  // A thread's outcomes by row, in an open hash table of (row, begin, end).
  struct Worker {
    Outcomes outcomes;
    std::vector<Word> rows;
    size_t capacity = 0, filled = 0;
    std::vector<Word> batches;
  };

  Step(std::shared_ptr<Table> input, const Boundary& gained, uint32_t removed, size_t limbs)
      : input(input),
        layout(following(input->layout, gained, removed)),
        limbs(limbs),
        transfer_(input->layout, layout),
        row_mask_(input->layout.words) {
    if (limbs < input->limbs) throw std::invalid_argument("counts never need fewer limbs");
    row_mask_[0] = 1;
  }

  static Layout following(const Layout& before, Boundary ports, uint32_t removed) {
    for (const auto& [port, edges] : before.boundary)
      if (before.vertex(port) != removed) ports[port] += edges;
    return Layout(before.directed, std::move(ports), &before);
  }

  Shape<0, 0> input_shape() const { return {input->layout.words, input->limbs}; }

  std::unique_ptr<Worker> borrow_worker() {
    const std::lock_guard<std::mutex> lock(idle_lock_);
    if (idle_.empty()) return std::make_unique<Worker>();
    std::unique_ptr<Worker> worker = std::move(idle_.back());
    idle_.pop_back();
    return worker;
  }

  __attribute__((always_inline)) static Word* find_row(Worker& worker, const Word* row,
                                                       size_t words) {
    for (size_t slot = Wide{hash_key(row, words, 0)} * worker.capacity >> 64;; ++slot) {
      Word* entry = worker.rows.data() + (slot & (worker.capacity - 1)) * (words + 2);
      if (same_key(entry, row, words) || entry[0] == 0) return entry;
    }
  }

  __attribute__((noinline)) const Word* learn_row(Worker& worker, const Word* source) const {
    const size_t words = row_mask_.size();
    std::vector<Word> masked = row_mask_;
    for (size_t i = 0; i < words; ++i) masked[i] &= source[i];
    const Word* row = masked.data();
    if (worker.outcomes.data.size() + worker.rows.size() > kMostCachedWords) {
      worker.outcomes.data.clear();
      worker.rows.clear();
      worker.capacity = worker.filled = 0;
    }
    if (4 * ++worker.filled > worker.capacity) {
      worker.capacity = std::max<size_t>(16, 2 * worker.capacity);
      std::vector<Word> old(worker.capacity * (words + 2));
      old.swap(worker.rows);
      for (size_t at = 0; at < old.size(); at += words + 2)
        if (old[at]) std::copy_n(&old[at], words + 2, find_row(worker, &old[at], words));
    }
    Word* entry = find_row(worker, row, words);
    std::copy_n(row, words, entry);
    Boundary ends = direct_;
    for (const auto& [field, port] : row_fields_)
      if (const uint32_t paths = field.read(row)) ends[port] += paths;
    entry[words] = worker.outcomes.data.size();
    Pairings(layout, ends, degree_, worker.outcomes);
    entry[words + 1] = worker.outcomes.data.size();
    return entry;
  }

  template <class In, class S, class Visit>
  __attribute__((always_inline)) void each_outcome(In in, S shape, Worker& worker, size_t start,
                                                   size_t stop, const Halt& halt,
                                                   Visit visit) const {
    const size_t in_words = in.words(), in_limbs = in.limbs();
    auto row = in.new_key(), mask = row;
    auto kept = shape.new_key();
    auto count = shape.new_count();
    std::copy_n(row_mask_.begin(), in_words, mask.begin());
    input->scan(
        start, stop, [&](const Word* source) __attribute__((always_inline)) {
          halt.check();
          const Word *outcome = joined_.data.data(), *end = outcome + joined_.data.size();
          if (!joins_) {
            for (size_t i = 0; i < in_words; ++i) row[i] = source[i] & mask[i];
            const Word* entry = worker.capacity ? find_row(worker, row.data(), in_words) : nullptr;
            if (!entry || entry[0] == 0) entry = learn_row(worker, source);
            outcome = worker.outcomes.data.data() + entry[in_words];
            end = worker.outcomes.data.data() + entry[in_words + 1];
          }
          transfer_(source, in_words, kept.data(), shape.words());
          for (size_t i = 0; i < shape.limbs(); ++i)
            count[i] = i < in_limbs ? source[in_words + i] : 0;
          for (; outcome != end; outcome += shape.words() + 1 + outcome[shape.words()])
            visit(source, kept.data(), count.data(), outcome);
        });
  }

  // Records wait in a batch per shard, so that a lock and a run of prefetches serve many.
  template <class In, class S>
  void fill(In in, S shape, Worker& worker, Table& output, size_t start, size_t stop,
            const Halt& halt) const {
    const size_t step = shape.stride() + 1;
    const size_t batch = output.shards() == 1 ? 8 : std::clamp<size_t>(1024 / step, 8, 128);
    worker.batches.resize(output.shards() * batch * step);
    Word* const batches = worker.batches.data();
    uint32_t waiting[Table::kMostShards] = {};
    auto key = shape.new_key();
    const Word seed = output.seed();
    each_outcome(
        in, shape, worker, start, stop, halt,
        [&](const Word*, const Word* kept, const Word* count, const Word* outcome)
            __attribute__((always_inline)) {
              for (size_t i = 0; i < shape.words(); ++i) key[i] = kept[i] + outcome[i];
              const Word hash = hash_key(key.data(), shape.words(), seed);
              const size_t shard = output.shard_of(hash);
              Word* entry = batches + (shard * batch + waiting[shard]) * step;
              entry[0] = hash;
              for (size_t i = 0; i < shape.words(); ++i) entry[1 + i] = key[i];
              const Word* factor = outcome + shape.words();
              multiply(entry + 1 + shape.words(), count, shape.limbs(), factor + 1, factor[0]);
              if (++waiting[shard] < batch) return;
              output.add(shape, shard, batches + shard * batch * step, batch);
              waiting[shard] = 0;
            });
    for (size_t shard = 0; shard < output.shards(); ++shard)
      output.add(shape, shard, batches + shard * batch * step, waiting[shard]);
  }

  const Transfer transfer_;
  std::vector<Word> row_mask_;
  std::vector<std::pair<Field, Port>> row_fields_;
  Boundary direct_;
  uint32_t degree_ = 0;
  bool joins_ = false;
  Outcomes joined_;
  std::mutex idle_lock_;
  std::vector<std::unique_ptr<Worker>> idle_;
};
