// The streams that a ranked step reads from its input, and the paths that it adds to their states.
//
// The vertex to remove has slot 0, so each of its rows owns one contiguous piece of the input.
// Pairing up its ends, in that row and in a state of a second, smaller table, adds the same paths
// to every state of the piece. That keeps their order, so the piece is read as a stream.
#pragma once

#include "elimination/memory.hpp"
#include "elimination/pairings.hpp"
#include "elimination/ranked/frontier.hpp"
#include "elimination/ranked/residues.hpp"

// The removal of the first vertex of `input`, which has `direct` edges to later vertices.
struct Removal {
  Frontier input, output;
  uint32_t degree;
  Boundary direct;
  CircuitWeights weights{};

  // Calls visit(row, first state, states) for each piece.
  template <class Visit>
  void each_piece(Sizes& sizes, Visit visit) const {
    if (input.ports.empty()) throw std::invalid_argument("there is no vertex to remove");
    uint64_t start = 0;
    Row row(input.degrees);
    do {
      const uint64_t size = sizes(row.tally);
      visit(row, start, size);
      start += size;
    } while (row.next());
  }
};

// A state of the smaller table, and its count.
struct Joined {
  State paths;
  Residues count;
};

struct Stream {
  // Weights of 1 and 2 are the commonest, and need no product.
  static constexpr uint32_t kOnce = UINT32_MAX, kTwice = UINT32_MAX - 1;

  uint64_t start, size;  // its piece
  uint32_t paths;        // a place in Streams::paths
  uint32_t weight;       // a place in Streams::weights, unless it is one of the above
};

class Streams {
 public:
  ChargedVector<Stream> list;
  ChargedVector<Path> paths;
  ChargedVector<Residue> weights;  // each is its residues and then their helpers, both padded

  Streams(const std::shared_ptr<Allowance>& allowance, Residues primes)
      : list(allowance), paths(allowance), weights(allowance), primes_(std::move(primes)) {}

  // `check` may throw to stop the work.
  template <class Check>
  void build(const Removal& removal, const std::vector<Joined>& joined, Sizes& sizes, Check check) {
    const Port vertex = removal.input.ports.at(0);
    removal.each_piece(sizes, [&](const Row& row, uint64_t start, uint64_t size) {
      Boundary own = removal.direct;
      std::vector<int> gained(removal.output.degrees.begin(), removal.output.degrees.end());
      for (size_t v = 1; v < removal.input.ports.size(); ++v) {
        const Port port = removal.input.ports[v];
        if (row.taken[v]) own[port] += row.taken[v];
        gained[removal.output.slot_of(port)] -= row.left[v];
      }
      std::map<Added, Residues> sums;
      for (const Joined& other : joined) {
        Boundary ends = own;
        State passing;
        for (const auto& [p, q, count] : other.paths)
          if (p == vertex || q == vertex)
            ends[p + q - vertex] += count;
          else
            passing.emplace_back(p, q, count);
        Pairings(false, ends, removal.degree, removal.weights,
                 [&](const State& paired, const Natural& ways) {
                   check();
                   Residues& sum = sums[added(removal.output, gained, passing, paired)];
                   sum.resize(primes_.size());
                   for (size_t i = 0; i < primes_.size(); ++i) {
                     const Word factor = residue_of(ways.data(), ways.size(), primes_[i]);
                     sum[i] = (sum[i] + factor * other.count[i]) % primes_[i];
                   }
                 });
      }
      for (const auto& [added, weight] : sums) append(start, size, added, weight);
    });
  }

 private:
  using Added = std::vector<std::array<uint8_t, 3>>;  // like a list of Path

  // Both lists of paths as one, with the loops that make up each slot's gain in degree.
  static Added added(const Frontier& output, std::vector<int> gained, const State& passing,
                     const State& paired) {
    Added all, merged;
    for (const State* state : {&passing, &paired})
      for (const auto& [p, q, count] : *state) {
        const uint8_t a = output.slot_of(p), b = output.slot_of(q);
        all.push_back({std::min(a, b), std::max(a, b), uint8_t(count)});
        gained[a] -= count, gained[b] -= count;
      }
    for (uint8_t slot = 0; slot < kSlots; ++slot) {
      if (gained[slot] < 0 || gained[slot] % 2)
        throw std::invalid_argument("the output's boundary does not fit the step");
      if (gained[slot]) all.push_back({slot, slot, uint8_t(gained[slot] / 2)});
    }
    std::sort(all.begin(), all.end());
    for (const auto& path : all)
      if (!merged.empty() && merged.back()[0] == path[0] && merged.back()[1] == path[1])
        merged.back()[2] += path[2];
      else
        merged.push_back(path);
    return merged;
  }

  void append(uint64_t start, uint64_t size, const Added& added, const Residues& weight) {
    if (std::max(paths.size(), weights.size()) >> 31) throw std::bad_alloc();
    auto all_are = [&](Residue value) {
      return std::all_of(weight.begin(), weight.end(), [&](Residue x) { return x == value; });
    };
    const uint32_t at = all_are(1) ? Stream::kOnce : all_are(2) ? Stream::kTwice : weights.size();
    list.push_back({start, size, uint32_t(paths.size()), at});
    for (const auto& [from, to, count] : added) paths.push_back({from, to, count});
    paths.push_back(kNoPath);
    if (at != weights.size()) return;
    const size_t room = padded(weight.size());
    weights.resize(at + 2 * room);
    for (size_t i = 0; i < weight.size(); ++i)
      weights[at + i] = weight[i], weights[at + room + i] = helper_of(weight[i], primes_[i]);
  }

  const Residues primes_;
};
