// The sweep of a graph with rules. Its weights multiply to the number of pairings that obey the
// rules and make one cycle. touring/ruled/particles.py explains the method.
#pragma once

#include <climits>
#include <vector>

#include "touring/particles/ruled/paths.hpp"
#include "touring/particles/ruled/schedule.hpp"

// A boundary vertex's cell holds the listed pairings that would close none of the particle's paths.
// Where directions are open, a particle has each cell twice. The second holds a cut edge's way at
// its later vertex, and a boundary vertex's node of `Directions`. The last two cells hold the
// particle's start plus 1, and its flows.
class RuledSweep : public RuledSchedule {
 public:
  using RuledSchedule::RuledSchedule;

  struct Scratch {
    Crossings crossings;
    std::vector<Target> targets;  // by cell
    // Each vertex's weights are divided by a power of 2, which its first survivor sets.
    std::vector<int> powers;
    std::vector<Way> ways;
    Paths paths, tried;
    TurnByTurn turn_by_turn;
  };

  size_t particle_cells() const { return cells * (1 + orients_) + 2; }

  Scratch scratch() const {
    return {Crossings(cells),
            std::vector<Target>(cells),
            std::vector<int>(steps(), kNoPower),
            {},
            {},
            {},
            {}};
  }

  void prepare(size_t v, Scratch& scratch) const {
    for (size_t i = 0; i < targets_[v].size(); ++i)
      scratch.targets[removals_[v].leaving[i].first] = targets_[v][i];
  }

  bool has_flows() const { return orients_; }

  // Hashes how many cut edges run towards each front, at the start of a stretch.
  void note_flow(Cell* particle, const Crossings& fronts) const {
    if (!orients_) return;
    Cell hash = 0;
    for (Cell cell : fronts.watched()) hash += particle[cells + cell] * (1 + 6 * fronts.side(cell));
    particle[particle_cells() - 1] = hash;
  }

  // What the weights of a finished run lack, as a logarithm.
  double log_scale(const Scratch& scratch) const {
    double log = log_factor_;
    for (int power : scratch.powers) log += power * std::log(2.0);
    return log;
  }

  double remove(size_t v, Cell* particle, Scratch& scratch, Random& random) const {
    const Removal& removal = removals_[v];
    const bool seen = removal.own != kUnset;
    Pairings alive = seen ? particle[removal.own] : meet(v, particle, random);
    for (const Target& each : appearing_[v]) {
      particle[each.cell] = meet(each.vertex, particle, random);
      if (orients_) particle[cells + each.cell] = 0;
    }
    const Vertex& vertex = vertex_of(v, particle);
    const Junction& junction = vertex.junction;
    Product weight;
    if (&vertex != &vertices_[v]) weight *= 1 / starts_[v].guess;
    if (junction.listed && alive) weight *= double(junction.count()) / __builtin_popcount(alive);
    const Way* ways = junction.ways.data();
    if (orients_) {
      const auto* leaf = orient(v, vertex, particle, scratch, weight, random);
      if (!leaf) return 0;
      alive &= leaf->pairings, ways = scratch.ways.data();
    }
    follow_paths(v, junction, particle, scratch);
    if (junction.listed)
      pair_from_list(v, junction, alive, particle, scratch, weight, random);
    else
      scratch.turn_by_turn.pair(junction, ways, vertex.scales, v + 1 == steps(), scratch.paths,
                                weight, random);
    if (!weight.is_zero()) weight *= keep_paths(v, particle, scratch);
    if (weight.is_zero()) return 0;
    if (scratch.powers[v] == kNoPower) scratch.powers[v] = weight.log2();
    return weight.over_two_to(scratch.powers[v]);
  }

 private:
  static constexpr int kNoPower = INT_MIN;

  const Vertex& vertex_of(size_t v, const Cell* particle) const {
    return particle[particle_cells() - 2] == v + 1 ? *starts_[v].vertex : vertices_[v];
  }

  // A particle meets a vertex for the first time. Returns the vertex's cell.
  Pairings meet(size_t v, Cell* particle, Random& random) const {
    Cell& start = particle[particle_cells() - 2];
    if (starts_[v].chance > 0 && start == 0 && random.unit() < starts_[v].chance) start = v + 1;
    return vertex_of(v, particle).junction.all();
  }

  // Directs the new edges, each by the odds at both its vertices. Returns the leaf that this leads
  // to, or null at a dead end.
  const Directions::Node* orient(size_t v, const Vertex& vertex, Cell* particle, Scratch& scratch,
                                 Product& weight, Random& random) const {
    const Removal& removal = removals_[v];
    const auto& nodes = vertex.directions.nodes;
    Cell* second = particle + cells;
    const Directions::Node* node = &nodes[removal.own == kUnset ? 0 : second[removal.own]];
    // Each way has the odds that the weight takes, and those by which it is drawn.
    const auto step = [&](Belief odds, Belief drawn) {
      for (Way way : {kLeaves, kArrives}) drawn[way] *= odds[way] > 0;
      const double total = drawn[kLeaves] + drawn[kArrives];
      if (total == 0) return kEither;
      const Way way = Way(drawn[kLeaves] == 0 || random.unit() * total < drawn[kArrives]);
      weight *= total * odds[way] / drawn[way], node = &nodes[node->next[way]];
      return way;
    };
    scratch.ways.resize(vertex.junction.degree);
    Way* ways = scratch.ways.data();
    for (Cell cell : removal.arriving) *ways++ = Way(second[cell]);
    for (size_t i = 0; i < removal.leaving.size(); ++i) {
      const Target& target = targets_[v][i];
      const auto& there = vertex_of(target.vertex, particle).directions.nodes[second[target.cell]];
      Belief odds, drawn;
      for (Way way : {kLeaves, kArrives}) {
        drawn[way] = odds[way] = node->odds[way] * there.odds[!way];
        if (target.guide == kHere) drawn[way] = node->odds[way] * node->heard[way];
        if (target.guide == kThere) drawn[way] = there.odds[!way] * there.heard[!way];
      }
      const Way way = *ways++ = step(odds, drawn);
      if (way == kEither) return nullptr;
      second[removal.leaving[i].first] = !way, second[target.cell] = there.next[!way];
    }
    for (uint32_t loop = 0; loop < vertex.junction.loops; ++loop, ways += 2) {
      if ((ways[0] = step(node->odds, node->odds)) == kEither) return nullptr;
      ways[1] = Way(!ways[0]);
    }
    weight *= 1 / node->value;
    return node;
  }

  void follow_paths(size_t v, const Junction& junction, const Cell* particle,
                    Scratch& scratch) const {
    Paths& paths = scratch.paths;
    paths.joined.clear(), paths.far.resize(junction.degree);
    uint32_t end = 0;
    for (Cell cell : removals_[v].arriving) {
      const Target& target = scratch.targets[particle[cell]];
      paths.far[end++] = target.vertex == v ? Paths::kBack + target.end : particle[cell];
    }
    for (const auto& leaving : removals_[v].leaving) paths.far[end++] = leaving.first;
    for (; end < junction.degree; end += 2)
      paths.far[end] = Paths::kBack + end + 1, paths.far[end + 1] = Paths::kBack + end;
  }

  // Draws one of the `alive` pairings, with odds by what it would leave to the later vertices.
  void pair_from_list(size_t v, const Junction& junction, Pairings alive, const Cell* particle,
                      Scratch& scratch, Product& weight, Random& random) const {
    double odds[Junction::kMostListed], total = 0;
    for (Pairings left = alive; left; left &= left - 1) {
      const int number = __builtin_ctz(left);
      total += odds[number] = promise(v, junction, number, particle, scratch);
    }
    if (total == 0) return weight *= 0;
    double drawn = random.unit() * total;
    int choice = 0;
    for (Pairings left = alive; left && drawn >= 0; left &= left - 1)
      if (const int number = __builtin_ctz(left); odds[number] > 0)
        choice = number, drawn -= odds[number];
    weight *= total / odds[choice];
    const uint8_t* ends = junction.pairing(choice);
    for (size_t at = 0; at < junction.degree; at += 2) scratch.paths.join(ends[at], ends[at + 1]);
  }

  // It is 0 only if the pairing cannot be part of one cycle.
  double promise(size_t v, const Junction& junction, size_t number, const Cell* particle,
                 Scratch& scratch) const {
    Paths& paths = scratch.tried = scratch.paths;
    const uint8_t* ends = junction.pairing(number);
    for (size_t at = 0; at < junction.degree - 2 * (v + 1 == steps()); at += 2) {
      if (paths.closes(ends[at], ends[at + 1])) return 0;
      paths.join(ends[at], ends[at + 1]);
    }
    double odds = 1;
    Crossings& crossings = scratch.crossings;
    for (const auto& [x, y] : paths.joined) {
      const Target &a = scratch.targets[x], &b = scratch.targets[y];
      if (const Pairings lost = closed_by(a, b, particle))
        odds *= share_left(particle[a.cell], lost);
      if (!crossings.active()) continue;
      const Front home = crossings.home(v % stretch), from = crossings.side(x);
      if (const Front to = crossings.side(y); from != home && to != home)
        odds *= crossings.worth_if_joined(home, from, to) / crossings.worth();
    }
    return odds;
  }

  // Writes the joined paths into the particle. Returns the share of pairings that they leave to the
  // later vertices, which each of those divides out again.
  double keep_paths(size_t v, Cell* particle, Scratch& scratch) const {
    double share = 1;
    Crossings& crossings = scratch.crossings;
    for (const auto& [x, y] : scratch.paths.joined) {
      particle[x] = y, particle[y] = x;
      if (crossings.active())
        crossings.join(crossings.home(v % stretch), crossings.side(x), crossings.side(y));
      const Target &a = scratch.targets[x], &b = scratch.targets[y];
      if (const Pairings lost = closed_by(a, b, particle))
        share *= share_left(particle[a.cell], lost), particle[a.cell] &= ~lost;
    }
    return share;
  }

  // The living pairings of a later vertex that would close a path between these two ends.
  Pairings closed_by(const Target& a, const Target& b, const Cell* particle) const {
    if (a.vertex != b.vertex) return 0;
    const Junction& junction = vertex_of(a.vertex, particle).junction;
    // Only a last vertex of degree 2 closes the whole cycle in this way.
    if (!junction.listed || (junction.degree == 2 && a.vertex + 1 == steps())) return 0;
    return junction.pairing_up(a.end, b.end) & particle[a.cell];
  }

  static double share_left(Pairings alive, Pairings lost) {
    return double(__builtin_popcount(alive & ~lost)) / __builtin_popcount(alive);
  }
};
