// Everything that one step can make of a state.
#pragma once

#include "elimination/ruled/recipe.hpp"

namespace ruled {

// A turn between two ends or, if `second` has no directions, `first` kept to the directions
// that `second.port` gives. Replaying the moves on real edges gives a tour.
struct Move {
  End first, second;
};

// Calls visit(state, count, ways) for each outcome. Its weight is count times ways.
template <class Visit>
class Outcomes {
 public:
  Outcomes(const Recipe& step, size_t limbs, std::vector<Move>* moves, Visit visit)
      : step_(step),
        own_(step.junction ? step.junction->ports : 0),
        room_(step.most_paths + 1),
        levels_(room_ * (2 * step.turns + (step.orients ? step.corners.size() : 0) + 2)),
        path_at_(step.to_output.size()),
        rings_(own_ * step.turns),
        count_(limbs),
        moves_(moves),
        visit_(visit) {}

  // `given` has the paths of the inputs and the step's edges, in any order.
  void of(const State& given, const Word* count) {
    for (Word choice = 0; choice >> step_.new_bits == 0; ++choice) {
      State state = given;
      state.paths = levels_.data();
      std::copy_n(given.paths, given.size, state.paths);
      state.settings |= choice << step_.known_bits;
      std::copy_n(count, count_.size(), count_.data());
      if (moves_) moves_->clear();
      if (!step_.corners.empty() && !pair_corners(state)) continue;
      sort(state);
      if (step_.starts_junction && own_ && step_.junction->is_free && !return_loops(state))
        continue;
      turn(state, step_.turns, 1);
    }
  }

 private:
  static uint32_t joined(End x, End y, uint32_t allowed) {
    return flipped(x.directions) & y.directions & allowed;
  }
  static Word number_of(uint32_t directions) { return 1 + (directions == kBoth); }

  static void sort(State& state) {
    if (state.size > 32) return std::sort(state.paths, state.paths + state.size);
    for (uint32_t i = 1; i < state.size; ++i) settle(state.paths, i, state.paths[i]);
  }

  // Puts `path` among the first `size` paths, which are sorted.
  static void settle(Path* paths, uint32_t size, Path path) {
    for (; size && paths[size - 1] > path; --size) paths[size] = paths[size - 1];
    paths[size] = path;
  }

  void scale(Word factor) {
    Word carry = 0;
    for (Word& limb : count_) {
      const Wide product = Wide{limb} * factor + carry;
      limb = product, carry = product >> 64;
    }
    if (carry) count_overflowed();
  }

  // A path back to a vertex without a rule fits into any pass there, so it leaves the state.
  bool is_dropped(End end) const { return end.port == end.far && step_.drops_loops[end.port]; }

  bool close(State& state, uint32_t paths_left) const {
    if (paths_left || state.closed || !step_.may_close) return false;
    return state.closed = true;
  }

  bool pair_corners(State& state) {
    Path* const paths = state.paths;
    uint32_t* const at = path_at_.data();
    for (uint32_t i = 0; i < state.size; ++i) at[low(paths[i])] = at[high(paths[i])] = i;
    uint32_t alive = state.size;
    for (const Corner& corner : step_.corners) {
      if ((state.settings >> corner.bit & 1) != corner.setting) continue;
      const uint32_t i = at[corner.first], j = at[corner.second];
      const End x = end_of(paths[i], low(paths[i]) != corner.first);
      const End y = end_of(paths[j], low(paths[j]) != corner.second);
      const End made{x.far, y.far, joined(x, y, corner.allowed)};
      if (!made.directions || (i == j && !close(state, alive - 1))) return false;
      if (moves_) moves_->push_back({x, y});
      paths[i] = paths[j] = 0;
      if (i == j || is_dropped(made)) {
        scale(number_of(made.directions));
        alive -= 1 + (i != j);
      } else {
        paths[i] = path_of(made), at[y.far] = i, --alive;
      }
    }
    state.size = std::remove(paths, paths + state.size, Path{0}) - paths;
    return true;
  }

  // Each loop that was dropped at the vertex goes into one of the passes that are there by then.
  bool return_loops(State& state) {
    uint32_t ends = 0;
    while (ends < state.size && low(state.paths[ends]) == 0) ++ends;
    if (!ends && !close(state, state.size)) return false;
    for (uint32_t pass = std::max(2u, ends / 2); pass < step_.junction->passes; ++pass) scale(pass);
    for (uint32_t loop = 0; loop < step_.two_way_loops; ++loop) scale(2);
    return true;
  }

  void turn(const State& state, uint32_t turns, Word ways) {
    const Path* paths = state.paths;
    if (!turns || !state.size || low(paths[0]) >= own_) return finish(state, ways);
    if (step_.junction->non_crossing && low(paths[0]) >= step_.junction->outside)
      return turn_in_ring(state, turns, ways);
    // The first end takes any other. Equal paths give equal outcomes.
    if (state.size == 1 && high(paths[0]) < own_) return pair(state, 0, 1, turns, ways);
    for (uint32_t i = 1, alike; i < state.size && low(paths[i]) < own_; i += alike) {
      for (alike = 1; i + alike < state.size && paths[i + alike] == paths[i];) ++alike;
      const bool same_ends = low(paths[i]) == high(paths[i]) && (paths[i] & 3) == kBoth;
      pair(state, 0, 2 * i, turns, ways * (alike << same_ends));
      if (high(paths[i]) < own_ && !same_ends) pair(state, 0, 2 * i + 1, turns, ways * alike);
    }
  }

  // Turns that do not cross are brackets. They are made in the order in which they close, so
  // each is between two ends that have become neighbours, and ends after the one before it.
  void turn_in_ring(State state, uint32_t turns, Word ways) {
    uint32_t *const list = &rings_[(turns - 1) * own_], size = 0;  // port, then end
    for (uint32_t i = 0; i < state.size && low(state.paths[i]) < own_; ++i) {
      settle(list, size++, low(state.paths[i]) << 16 | 2 * i);
      if (high(state.paths[i]) < own_)
        settle(list, size++, high(state.paths[i]) << 16 | (2 * i + 1));
    }
    const uint32_t cursor = state.cursor;
    for (uint32_t j = 1; 2 * j <= size; ++j)
      if ((state.cursor = list[j] >> 16) > cursor)
        pair(state, list[j - 1] & 0xffff, list[j] & 0xffff, turns, ways);
  }

  // Makes a turn between two ends. Path i has the ends 2i and 2i + 1.
  void pair(const State& state, uint32_t a, uint32_t b, uint32_t turns, Word ways) {
    const uint32_t i = a / 2, j = b / 2;
    const End x = end_of(state.paths[i], a % 2), y = end_of(state.paths[j], b % 2);
    const End made{x.far, y.far, joined(x, y, step_.junction->allowed[x.port * own_ + y.port])};
    State next = state;
    if (!made.directions || (i == j && !close(next, state.size - 1))) return;
    next.paths += room_, next.size = 0;
    for (uint32_t k = 0; k < state.size; ++k) {
      next.paths[next.size] = state.paths[k];
      next.size += k != i && k != j;
    }
    if (i == j || is_dropped(made))
      ways *= number_of(made.directions);
    else
      settle(next.paths, next.size++, path_of(made));
    if (moves_) moves_->push_back({x, y});
    turn(next, turns - 1, ways);
    if (moves_) moves_->pop_back();
  }

  void finish(const State& state, Word ways) {
    for (uint32_t i = 0; step_.orients && i < state.size; ++i)
      if ((state.paths[i] & 3) == kBoth && low(state.paths[i]) >= own_)
        return orient(state, i, ways);
    visit_(state, count_.data(), ways);
  }

  void orient(const State& state, uint32_t i, Word ways) {
    const End end = end_of(state.paths[i], false);
    for (uint32_t direction : {kLeaving, kArriving}) {
      State next = state;
      next.paths += room_;
      std::copy_n(state.paths, state.size, next.paths);
      settle(next.paths, i, path_of({end.port, end.far, direction}));
      if (moves_) moves_->push_back({end, {direction, 0, 0}});
      finish(next, ways);
      if (moves_) moves_->pop_back();
    }
  }

  const Recipe& step_;
  const uint32_t own_, room_;
  std::vector<Path> levels_;  // a list of paths for each depth of the recursion
  Numbers path_at_, rings_;
  Natural count_;
  std::vector<Move>* const moves_;
  Visit visit_;
};

}  // namespace ruled
