// Goes back through a step, to find tours. The count of an output state is a sum over the outcomes
// that lead to it. Taken in a fixed order, the outcomes divide the numbers below that count into
// ranges, so each such number picks one outcome.
#pragma once

#include "elimination/ruled/step.hpp"

namespace ruled {

struct Request {
  Natural key;
  std::vector<Natural> numbers;  // in rising order, each with the step's limbs
};

// The outcome that has the numbers from `start` up to `stop`, of which `served` were asked for.
struct Source {
  size_t request, served;
  const Word *left, *right;
  Natural start, stop;
  std::vector<Move> moves;
};

template <class Check>
std::vector<Source> sources(const Step& step, const std::vector<Request>& requests, Check check) {
  const Table& left = *step.left;
  const size_t words = step.recipe.output.words, limbs = step.limbs;
  ChargedVector<const Word*> records(left.allowance);
  records.reserve(left.states());
  left.scan(0, SIZE_MAX, [&](const Word* record) { records.push_back(record); });
  std::sort(records.begin(), records.end(), [&](const Word* a, const Word* b) {
    return std::lexicographical_compare(a, a + left.words, b, b + left.words);
  });

  HashTable places(words, 1, 4 * requests.size(), left.allowance);
  for (size_t i = 0; i < requests.size(); ++i) {
    Natural record = requests[i].key;
    if (record.size() != words || !(record[0] & 1)) throw std::invalid_argument("no such state");
    record.push_back(i);
    places.add(record.data());
  }
  std::vector<Natural> passed(requests.size(), Natural(limbs));
  std::vector<size_t> served(requests.size());
  size_t open = requests.size();
  std::vector<Source> found;
  std::vector<Move> moves;
  Natural key(words), weight(limbs), start;
  Work work;
  auto scan = [&](auto visit) {
    for (size_t i = 0; open && i < records.size(); ++i) visit(records[i]);
  };
  auto visit = [&](const Word* source, const Word* partner, const Word* count, Word ways) {
    const Word* place = places.find(key.data());
    if (!place) return;
    const size_t i = place[words], before = served[i];
    const std::vector<Natural>& numbers = requests[i].numbers;
    Natural& stop = passed[i];
    start = stop;
    multiply(weight.data(), count, limbs, &ways, 1);
    add_to(stop.data(), weight.data(), limbs);
    auto below_stop = [&](const Natural& x) {
      return std::lexicographical_compare(x.rbegin(), x.rend(), stop.rbegin(), stop.rend());
    };
    while (served[i] < numbers.size() && below_stop(numbers[served[i]])) ++served[i];
    if (served[i] == before) return;
    open -= served[i] == numbers.size();
    found.push_back({i, served[i] - before, source, partner, start, stop, moves});
  };
  step.each_outcome(scan, check, &moves, key.data(), work, visit);
  if (open) throw std::invalid_argument("a number is not below its state's count");
  return found;
}

}  // namespace ruled
