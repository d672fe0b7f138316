// Elimination of a small graph in one sweep, with keys and counts of a fixed size.
//
// Counts are kept modulo 2^(bits of Value), so the caller needs a bound on the result alone.
#pragma once

#include "census/small_graphs/numbering.hpp"
#include "census/small_graphs/outcomes.hpp"

// What a sweep sums. The fields are those of engines/weights.py, and `copies` of each edge.
struct Sum {
  Word x = 0;
  bool loopless = false;
  int copies = 1;
  size_t coefficients = 0;  // if not 0, x is a variable, and a count is a polynomial this long
};

// A sweep gives up at this many records in a table or in the lists of outcomes. With keys, slots
// and room to grow, that keeps it within kSweepBytes.
constexpr size_t kMostRecords = 1 << 16, kMostValues = 1 << 18, kSweepBytes = 40'000'000;

template <class Key, class Value, bool Polynomial>
class Sweep {
 public:
  // Leaves the result's coefficients in `total`. Returns false once the additions pass `most_work`.
  bool run(const SmallGraph& graph, Vertices suppressed, const SweepOrder& order, const Sum& sum,
           size_t most_work, std::vector<Wide>& total) {
    graph_ = &graph, sum_ = sum, work_left_ = most_work;
    fields_.lay_out(order, graph.directed);
    states_.clear(1), states_.number(0);
    values_.assign(lanes(), 0), values_[0] = 1;
    each_of(suppressed, [&](int v) { pay_for_loops(values_.data(), 2, graph.degree[v]); });
    left_ = graph.used, boundary_ = taken_slots_ = 0;
    // A loopless regular graph on three vertices is the triangle, whose Martin invariant is 1.
    const int steps = order.size - (sum.loopless ? 3 : 1);
    for (int step = 0; step < steps; ++step)
      if (!remove(order.vertices[step])) return false;
    total.assign(lanes(), 0);
    if (!states_.size()) return true;
    if (states_.size() > 1) throw std::logic_error("a sweep ended in several states");
    // A cycle is one circuit, in either direction: 2 stands for the last factor x.
    const bool cycles = !Polynomial && !sum.x;
    if (!sum.loopless) pay_for_loops(values_.data(), 2 * cycles, degree(order.vertices[steps]));
    if (!sum.loopless && cycles) values_[0] *= 2;
    std::copy_n(values_.begin(), lanes(), total.begin());
    return true;
  }

 private:
  struct Row {
    uint32_t begin, end;  // of its outcomes
    int ends;
  };

  size_t lanes() const { return Polynomial ? sum_.coefficients : 1; }
  int degree(int v) const { return graph_->degree[v] * sum_.copies; }

  // Each dropped loop is a circuit of its own, or goes into one of the passes that are there.
  void pay_for_loops(Value* value, int ends, int degree) const {
    for (; ends < degree; ends += 2) {
      const Word passes = ends >> graph_->directed;
      for (size_t i = lanes() - 1; i > 0; --i) value[i] = value[i] * passes + value[i - 1];
      value[0] *= passes + sum_.x;
    }
  }

  bool remove(int v) {
    const int slot = boundary_ & only(v) ? slot_[v] : -1, degree = this->degree(v);
    const Key row_mask = slot < 0 ? 0 : fields_.row_of(slot);
    move_boundary(v);
    rows_.clear(std::min<size_t>(states_.size(), 64)), listed_.clear(), pairings_.outcomes.clear();
    next_states_.clear(states_.size());
    const size_t lanes = this->lanes();
    for (size_t i = 0; i < states_.size(); ++i) {
      const Key row_key = states_[i] & row_mask, kept = states_[i] & ~row_mask;
      const size_t number = rows_.number(row_key);
      if (number == listed_.size() && !learn(row_key, slot)) return false;
      const Row row = listed_[number];
      Value* value = &values_[i * lanes];
      pay_for_loops(value, row.ends, degree);
      const size_t most_states = next_states_.size() + row.end - row.begin;
      work_left_ -= row.end - row.begin;
      if (work_left_ < 0 || most_states > kMostRecords) return false;
      if (next_values_.size() < most_states * lanes) {
        if (most_states * lanes > kMostValues) return false;
        next_values_.resize(std::min(kMostValues, 2 * most_states * lanes));
      }
      for (uint32_t at = row.begin; at < row.end; ++at) {
        const auto [paths, ways] = pairings_.outcomes[at];
        const size_t known = next_states_.size(), target = next_states_.number(kept + paths);
        Value* sum = &next_values_[target * lanes];
        for (size_t k = 0; k < lanes; ++k) sum[k] = (target < known ? sum[k] : 0) + value[k] * ways;
      }
    }
    std::swap(states_, next_states_), values_.swap(next_values_);
    return true;
  }

  // The slot of v may go straight to a neighbour, since its row is taken out of every key.
  void move_boundary(int v) {
    if (boundary_ & only(v)) taken_slots_ &= ~only(slot_[v]);
    left_ &= ~only(v), boundary_ &= left_;
    std::fill_n(direct_[0], kMostSlots, 0), std::fill_n(direct_[1], kMostSlots, 0);
    each_of(graph_->around[v] & left_, [&](int w) {
      if (!(boundary_ & only(w))) slot_[w] = first_of(~taken_slots_);
      taken_slots_ |= only(slot_[w]), boundary_ |= only(w);
      direct_[0][slot_[w]] = graph_->arcs[w][v] * sum_.copies;
      direct_[1][slot_[w]] = graph_->arcs[v][w];
    });
  }

  bool learn(Key row, int own) {
    Bundle bundles[2 * kMostSlots + 1];
    int size = 0, ends = 0;
    for (int outward = 0; outward <= graph_->directed; ++outward)
      for (int slot = 0; slot < fields_.width; ++slot) {
        int paths = direct_[outward][slot];
        if (own >= 0 && slot != own)
          paths += outward ? fields_.read(row, own, slot) : fields_.read(row, slot, own);
        bundles[size] = {uint8_t(slot), uint8_t(paths), outward != 0};
        size += paths != 0, ends += paths;
      }
    const uint32_t begin = pairings_.outcomes.size();
    if (!pairings_.list(fields_, bundles, size, ends, graph_->directed, sum_.loopless,
                        kMostRecords))
      return false;
    listed_.push_back({begin, uint32_t(pairings_.outcomes.size()), ends});
    work_left_ -= pairings_.outcomes.size() - begin;
    return true;
  }

  const SmallGraph* graph_;
  Sum sum_;
  int64_t work_left_;
  Fields<Key> fields_;
  Vertices left_, boundary_, taken_slots_;
  int slot_[kMostVertices];
  uint8_t direct_[2][kMostSlots];  // the edges of the vertex at hand: inward, and outward
  Numbering<Key> states_, next_states_, rows_;
  std::vector<Value> values_, next_values_;
  std::vector<Row> listed_;
  SmallPairings<Key> pairings_;
};
