// One sequence, prepared for any number of shuffles. Threads may share it.
#pragma once

#include "sequences/kmers/walker.hpp"
#include "sequences/kmers/twisters.hpp"

namespace kmers {

struct Rules {
  size_t k;
  bool circular, keep_masks;
};

class Shuffler {
 public:
  Shuffler(std::string_view sequence, Rules rules, const Halt& halt) : size_(sequence.size()) {
    if (rules.keep_masks && border_after(sequence, 0) < size_) {
      cut_at_masks(sequence, rules, halt);
    } else {
      stretches_.push_back({0, Spectrum(sequence, rules.k, rules.circular, halt)});
      period_bound_ = stretches_[0].graph.period_bound();
    }
  }

  uint32_t period_bound() const { return period_bound_; }

  // For a circle: draws Eulerian cycles that repeat `times` times, and rejects none.
  Shuffler repeating(uint32_t times) const {
    if (!fixed_.empty()) throw std::invalid_argument("the masks fix the rotation");
    Shuffler result = *this;
    result.stretches_[0].graph.divide(times);
    result.period_bound_ = 1;
    return result;
  }

  // One try with the stream in this lane. Only a circle that can repeat itself may fail.
  std::optional<std::string> attempt(Twisters& streams, size_t lane, Walker& walker) const {
    Random::Seed seed;
    for (uint64_t& part : seed) {
      part = streams.word(lane);
      part |= uint64_t{streams.word(lane)} << 32;
    }
    Random random(seed);
    std::string text = fixed_;
    text.resize(size_);
    size_t end = 0;
    for (const auto& [start, graph] : stretches_)
      end = walker.spell(graph, random, &text[start]) - text.data();
    if (fixed_.empty())
      for (size_t i = end; i < size_; ++i) text[i] = text[i - end];  // after `repeating`
    std::rotate(text.begin(), text.end() - turn_, text.end());
    // A circle that repeats r times comes up r times less often, so it is kept r times as often.
    if (period_bound_ > 1 && streams.below(lane, period_bound_) >= repeats(text)) return {};
    return text;
  }

 private:
  struct Stretch {
    size_t start;
    Spectrum graph;
  };

  enum class Mask { kNone, kSoft, kHard };

  static Mask mask(char letter) {
    if (letter == 'N' || letter == 'n') return Mask::kHard;
    return letter >= 'a' ? Mask::kSoft : Mask::kNone;
  }

  // Where the mask next changes. Each N stands alone.
  static size_t border_after(std::string_view text, size_t start) {
    size_t end = start + 1;
    if (const Mask first = mask(text[start]); first != Mask::kHard)
      while (end < text.size() && mask(text[end]) == first) ++end;
    return end;
  }

  // Each stretch between borders is a linear sequence of its own. It keeps its first and its last
  // (k-1)-mer, so the k-mers that cross a border are kept too.
  void cut_at_masks(std::string_view sequence, Rules rules, const Halt& halt) {
    fixed_ = sequence;
    // A circle is turned to start at a border, so that the stretch across its origin is whole.
    if (rules.circular) turn_ = border_after(sequence, 0);
    std::rotate(fixed_.begin(), fixed_.begin() + turn_, fixed_.end());
    for (size_t start = 0, end; start < size_; start = end) {
      end = border_after(fixed_, start);
      if (end - start <= rules.k) continue;
      halt.check();
      const auto stretch = std::string_view(fixed_).substr(start, end - start);
      stretches_.push_back({start, Spectrum(stretch, rules.k, false, halt)});
    }
  }

  uint32_t repeats(std::string_view text) const {
    for (uint32_t times = period_bound_; times > 1; --times) {
      const size_t period = size_ / times;
      if (period_bound_ % times == 0 && text.substr(period) == text.substr(0, size_ - period))
        return times;
    }
    return 1;
  }

  size_t size_, turn_ = 0;
  uint32_t period_bound_ = 1;
  std::string fixed_;  // the turned sequence if it has masks, and otherwise empty
  std::vector<Stretch> stretches_;
};

}  // namespace kmers
