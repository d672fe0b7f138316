// Turns an order of the vertices into steps.
//
// As without rules, a vertex's edges enter when it is removed, together with every table that has
// a port of it. Its turns are made one step at a time until few are left, so that a high degree
// with few ports stays polynomial. A switch does not wait for its removal: its corners are paired
// as soon as both ends are in one table, so it costs a bit and two ends whatever its degree.
#pragma once

#include "elimination/ruled/port_list.hpp"
#include "elimination/ruled/recipe.hpp"

namespace ruled {

class Program {
 public:
  const Network& network;
  const PortList ports;
  std::vector<Recipe> steps;  // none if a table would be too wide to write down

  Program(const Network& network, const Numbers& order, bool orients)
      : network(network),
        ports(network, order),
        orients_(orients && !network.reversible),
        paired_(ports.size()),
        corners_left_(network.vertices()) {
    for (uint32_t v : order) corners_left_[v] = network.rings[v].size();
    steps.reserve(2 * order.size());
    std::vector<std::vector<int>> waiting(order.size());  // tables, by their next vertex's place
    for (uint32_t place = 0; place < order.size(); ++place) {
      if (!remove(order[place], waiting[place])) {
        steps.clear();
        return;
      }
      if (steps.empty() || steps.back().output.ports.empty()) {
        if (!steps.empty() && steps.back().may_close) return;
        continue;
      }
      if (int table = steps.size() - 1; table != queued_)
        waiting[ports[steps.back().output.ports[0].first].place].push_back(queued_ = table);
    }
    throw std::invalid_argument("the graph is not connected");
  }

  const Format& format(int table) const { return table < 0 ? unit_ : steps.at(table).output; }

 private:
  static constexpr size_t kMostSwitches = 60, kMostNewSwitches = 16, kMostPaths = 1 << 14;
  static constexpr size_t kMostJunctionPorts = 2000;

  bool remove(uint32_t v, std::vector<int>& tables) {
    Pairs edges;  // by port
    Numbers directions;
    uint32_t two_way_loops = 0, entering = 0;
    for (uint32_t end : network.ends_at[v]) {
      const uint32_t port = ports.of_end[end], far = ports.of_end[end ^ 1];
      const bool loop = ports[far].vertex == v, one_way = network.one_way[end / 2];
      if (loop ? end % 2 : far < port) continue;
      ++entering;
      if (loop && network.is_free(v)) {
        two_way_loops += !one_way;
        continue;
      }
      edges.emplace_back(port, far);
      directions.push_back(!one_way ? kBoth : end % 2 ? kArriving : kLeaving);
    }
    if (tables.empty() && !entering) return true;  // a switch whose corners are all paired
    auto size = [&](int table) { return format(table).paths + format(table).switches.size(); };
    std::stable_sort(tables.begin(), tables.end(), [&](int a, int b) { return size(a) > size(b); });
    while (tables.size() > 2) {
      const int right = tables.back();
      tables.pop_back();
      Recipe join;
      join.left = tables.back(), join.right = right;
      if (!add(std::move(join), {}, {}, 0, v, 0)) return false;
      tables.back() = steps.size() - 1;
    }
    if (tables.size() == 2 && size(tables[0]) < size(tables[1])) std::swap(tables[0], tables[1]);
    tables.resize(2, Recipe::kNone);

    if (!network.is_switch(v) && ports.count(v) > kMostJunctionPorts) return false;
    const auto junction = network.is_switch(v) ? nullptr : ports.junction(network, v);
    uint32_t turns = junction ? junction->passes : 0;
    Recipe step;
    step.left = tables[0], step.right = tables[1];
    step.returns_loops = network.is_free(v), step.two_way_loops = two_way_loops;
    do {
      // Up to 15 pairings are cheaper to go through than to merge in a table on the way.
      step.junction = junction;
      step.turns = junction && turns > 3u + junction->non_crossing ? 1 : turns;
      turns -= step.turns;
      if (!add(std::move(step), edges, directions, entering, v, turns)) return false;
      step = Recipe();
      step.left = steps.size() - 1;
      edges.clear(), entering = 0;
    } while (turns);
    return true;
  }

  // Completes a step that adds `entering` edges, and leaves `turns_left` turns to make at v.
  bool add(Recipe step, const Pairs& edges, const Numbers& directions, uint32_t entering,
           uint32_t v, uint32_t turns_left) {
    const Format &left = format(step.left), &right = format(step.right);
    const uint32_t own = step.own_ports();
    Pairs open = left.ports;
    open.insert(open.end(), right.ports.begin(), right.ports.end());
    for (const auto& [port, far] : edges) open.emplace_back(port, 1), open.emplace_back(far, 1);
    for (uint32_t i = 0; i < own; ++i) open.emplace_back(ports.first[v] + i, 0);
    merge(open);
    step.most_paths = left.paths + right.paths + edges.size();
    if (open.size() > kMostPorts || step.most_paths > kMostPaths) return false;
    for (const auto& port : left.ports) step.from_left.push_back(find(open, port.first));
    for (const auto& port : right.ports) step.from_right.push_back(find(open, port.first));
    for (size_t i = 0; i < edges.size(); ++i)
      step.edges.push_back(
          path_of({find(open, edges[i].first), find(open, edges[i].second), directions[i]}));
    std::sort(step.edges.begin(), step.edges.end());
    if (!pair_corners(step, open)) return false;
    if (!network.costs.empty() && !bound_costs(step)) return false;

    Format& output = step.output;
    size_t ends = 2 * turns_left;
    for (uint32_t i = 0; i < open.size(); ++i) {
      const uint32_t port = open[i].first, vertex = ports[port].vertex;
      step.ports.push_back(port);
      step.drops_loops.push_back(network.is_free(vertex));
      step.to_output.push_back(output.ports.size());
      const bool done = network.is_switch(vertex) && paired_[port] && paired_[ports.before(port)];
      if (i < own ? !turns_left : done) continue;
      output.ports.push_back(open[i]);
      if (i >= own) ends += open[i].second;
    }
    output.paths = ends / 2;
    output.edges = left.edges + right.edges + entering;
    output.closed_bits = step.may_close = output.edges == network.one_way.size();
    output.cursor_bits = turns_left && step.junction->non_crossing ? bit_length(own) : 0;
    output.direction_bits = network.reversible ? 0 : orients_ && !turns_left ? 1 : 2;
    output.lay_out();
    step.orients = orients_;
    if (orients_ && step.edges.size() > 2 * kMostNewSwitches && !own) return false;
    steps.push_back(std::move(step));
    return true;
  }

  bool pair_corners(Recipe& step, const Pairs& open) {
    Numbers switches = format(step.left).switches;
    const size_t from_left = switches.size();
    auto bit_of = [&](uint32_t vertex) {
      const uint32_t bit = std::find(switches.begin(), switches.end(), vertex) - switches.begin();
      if (bit == switches.size()) switches.push_back(vertex);
      return bit;
    };
    for (uint32_t vertex : format(step.right).switches) {
      step.right_bits.push_back(bit_of(vertex));
      if (step.right_bits.back() < from_left) step.shared_bits |= Word{1} << step.right_bits.back();
    }
    step.known_bits = switches.size();
    for (uint32_t i = 0; i < open.size(); ++i) {
      const uint32_t port = open[i].first, vertex = ports[port].vertex;
      if (!network.is_switch(vertex) || paired_[port]) continue;
      const uint32_t next = ports.after(port), j = find(open, next);
      if (j == open.size() || open[j].first != next) continue;
      paired_[port] = true, --corners_left_[vertex];
      const uint32_t setting = (port - ports.first[vertex]) % 2;
      step.corners.push_back({i, j, bit_of(vertex), setting, ports.allowed(network, port, next),
                              ports.cost(network, port, next)});
    }
    step.new_bits = switches.size() - step.known_bits;
    for (uint32_t bit = switches.size(); bit-- > 0;)
      if (!corners_left_[switches[bit]]) step.finished_bits.push_back(bit);
    for (uint32_t vertex : switches)
      if (corners_left_[vertex]) step.output.switches.push_back(vertex);
    return switches.size() <= kMostSwitches && step.new_bits <= kMostNewSwitches;
  }

  // Returns whether few enough corners are uneven.
  static bool bound_costs(Recipe& step) {
    Cost least = 0, most = 0;
    auto include = [&](TurnCost cost) {
      least = std::min({least, cost.onward, cost.back});
      most = std::max({most, cost.onward, cost.back});
    };
    size_t uneven = 0;
    for (const Corner& corner : step.corners)
      include(corner.cost), uneven += corner.cost.is_uneven();
    if (step.junction)
      std::for_each(step.junction->costs.begin(), step.junction->costs.end(), include);
    // Each turn takes two ends, and so there are no more of them than paths.
    const Cost turns = std::min<size_t>(step.turns + step.corners.size(), step.most_paths);
    step.least_cost = turns * least, step.most_cost = turns * most;
    return uneven <= 2 * kMostNewSwitches;
  }

  static void merge(Pairs& ports) {
    std::sort(ports.begin(), ports.end());
    size_t size = 0;
    for (const auto& port : ports)
      if (size && ports[size - 1].first == port.first)
        ports[size - 1].second += port.second;
      else
        ports[size++] = port;
    ports.resize(size);
  }

  static uint32_t find(const Pairs& ports, uint32_t port) {
    return std::lower_bound(ports.begin(), ports.end(), std::make_pair(port, 0u)) - ports.begin();
  }

  const bool orients_;
  const Format unit_;
  std::vector<char> paired_;  // by port: the corner between it and the next
  Numbers corners_left_;      // by vertex
  int queued_ = Recipe::kNone;
};

}  // namespace ruled
