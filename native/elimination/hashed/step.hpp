// One pass over a table that makes the next: the removal of a vertex, or a join with another table.
//
// Either way a state keeps most of its paths, and gains each of a list of outcomes. For a removal
// the list depends on the state's row, the paths that end at the vertex; for a join it is the
// other table.
#pragma once

#include <functional>

#include "common/halt.hpp"
#include "common/spares.hpp"
#include "elimination/pairings.hpp"
#include "elimination/hashed/transfer.hpp"
#include "elimination/hashed/outcomes.hpp"

class Step {
 public:
  // Removes `vertex`, whose edges to vertices that are still there go to the ports `direct`.
  Step(std::shared_ptr<Table> input, uint32_t vertex, uint32_t degree, Boundary direct,
       size_t limbs, CircuitWeights weights)
      : Step(input, direct, vertex, limbs) {
    weights_ = std::move(weights);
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
    joined_.data.reserve(other.states() * (layout.words + 1 + other.limbs));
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
    std::vector<Word> record;
    const Uncached one_by_one = [&](const Word* source) {
      each_result(source, halt, [&](const std::vector<Word>& key, const Natural& count) {
        record = key;
        record.insert(record.end(), count.begin(), count.end());
        output.add(record.data());
      });
    };
    auto work = [&](Worker& worker) {
      with_shape(layout.words, limbs, [&](auto shape) {
        if (input->layout.words == layout.words && input->limbs == limbs)
          fill(shape, shape, worker, output, start, stop, halt, one_by_one);
        else
          fill(input_shape(), shape, worker, output, start, stop, halt, one_by_one);
      });
    };
    workers_.lend(work, input->allowance);
  }

  // Calls visit(key, source record, weight) for each way that a state of slots [start, stop)
  // leads to an output state, if wanted(key).
  template <class Wanted, class Visit>
  void trace(size_t start, size_t stop, const Halt& halt, Wanted wanted, Visit visit) {
    OutcomeCache cache(input->allowance);
    std::vector<Word> key(layout.words), weight(limbs);
    const Uncached one_by_one = [&](const Word* source) {
      each_result(source, halt, [&](const std::vector<Word>& key, const Natural& count) {
        if (wanted(key)) visit(key, source, count);
      });
    };
    each_outcome(input_shape(), Shape<0, 0>{layout.words, limbs}, cache, start, stop, halt,
                 one_by_one,
                 [&](const Word* source, const Word* kept, const Word* count, const Word* outcome) {
                   for (size_t i = 0; i < key.size(); ++i) key[i] = kept[i] + outcome[i];
                   if (!wanted(key)) return;
                   const Word* factor = outcome + key.size();
                   multiply(weight.data(), count, limbs, factor + 1, factor[0]);
                   visit(key, source, weight);
                 });
  }

 private:
  // Deals with a state whose outcomes are too many to keep in a list.
  using Uncached = std::function<void(const Word* source)>;

  struct Worker {
    explicit Worker(const std::shared_ptr<Allowance>& allowance)
        : cache(allowance), batches(allowance) {}
    OutcomeCache cache;
    ChargedVector<Word> batches;
  };

  Step(std::shared_ptr<Table> input, const Boundary& gained, uint32_t removed, size_t limbs)
      : input(input),
        layout(following(input->layout, gained, removed)),
        limbs(limbs),
        transfer_(input->layout, layout),
        row_mask_(input->layout.words),
        joined_(input->allowance) {
    if (limbs < input->limbs) throw std::invalid_argument("counts never need fewer limbs");
    row_mask_[0] = 1;
  }

  static Layout following(const Layout& before, Boundary ports, uint32_t removed) {
    for (const auto& [port, edges] : before.boundary)
      if (before.vertex(port) != removed) ports[port] += edges;
    return Layout(before.directed, std::move(ports), &before);
  }

  Shape<0, 0> input_shape() const { return {input->layout.words, input->limbs}; }

  // Calls visit(key of the added paths, ways) for each outcome of a removal from this state.
  template <class Visit>
  void each_pairing(const Word* source, const Halt& halt, Visit visit) const {
    Boundary ends = direct_;
    for (const auto& [field, port] : row_fields_)
      if (const uint32_t paths = field.read(source)) ends[port] += paths;
    std::vector<Word> key(layout.words);
    Pairings(layout.directed, ends, degree_, weights_,
             [&](const State& added, const Natural& ways) {
               halt.check();
               std::fill(key.begin(), key.end(), 0);
               for (const auto& [p, q, paths] : added)
                 if (const Field* field = layout.find(p, q))
                   field->add(key.data(), paths);  // else a loop
               visit(key, ways);
             });
  }

  // Calls visit(key, count) for each state of the output that a removal makes from this one.
  template <class Visit>
  void each_result(const Word* source, const Halt& halt, Visit visit) const {
    std::vector<Word> kept(layout.words), key(layout.words), count(limbs), product(limbs);
    transfer_(source, input->layout.words, kept.data(), layout.words);
    std::copy_n(source + input->layout.words, input->limbs, count.begin());
    each_pairing(source, halt, [&](const std::vector<Word>& added, const Natural& ways) {
      for (size_t i = 0; i < key.size(); ++i) key[i] = kept[i] + added[i];
      multiply(product.data(), count.data(), limbs, ways.data(), ways.size());
      visit(key, product);
    });
  }

  __attribute__((noinline)) const Word* learn_row(OutcomeCache& cache, const Word* source,
                                                  const Halt& halt) const {
    std::vector<Word> row = row_mask_;
    for (size_t i = 0; i < row.size(); ++i) row[i] &= source[i];
    return cache.learn(row, [&](auto add) { each_pairing(source, halt, add); });
  }

  template <class In, class S, class Visit>
  __attribute__((always_inline)) void each_outcome(In in, S shape, OutcomeCache& cache,
                                                   size_t start, size_t stop, const Halt& halt,
                                                   const Uncached& uncached, Visit visit) const {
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
            const Word* entry = cache.find(row.data(), in_words);
            if (!entry && !(entry = learn_row(cache, source, halt))) return uncached(source);
            outcome = cache.outcomes() + entry[in_words];
            end = cache.outcomes() + entry[in_words + 1];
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
            const Halt& halt, const Uncached& uncached) const {
    const size_t step = shape.stride() + 1;
    const size_t batch = output.shards() == 1 ? 8 : std::clamp<size_t>(1024 / step, 8, 128);
    worker.batches.resize(output.shards() * batch * step);
    Word* const batches = worker.batches.data();
    uint32_t waiting[Table::kMostShards] = {};
    auto key = shape.new_key();
    const Word seed = output.seed();
    each_outcome(
        in, shape, worker.cache, start, stop, halt, uncached,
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
  CircuitWeights weights_;
  bool joins_ = false;
  Outcomes joined_;
  Spares<Worker> workers_;
};
