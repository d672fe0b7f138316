// Hashed tables, which map multigraphs on the boundary to counts, and the steps between them.
// engines/elimination/__init__.py defines the terms.
#include <nanobind/nanobind.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/shared_ptr.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <cstring>

#include "elimination/hashed/step.hpp"

namespace nb = nanobind;

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "counts cross to Python as raw limbs");

namespace {

nb::bytes to_bytes(const Word* words, size_t size) { return nb::bytes(words, size * sizeof(Word)); }

std::shared_ptr<Table> unit_table(bool directed, std::shared_ptr<Allowance> allowance) {
  auto table = std::make_shared<Table>(Layout(directed, {}), 1, 1, std::move(allowance));
  const Word record[] = {1, 1};
  table->add(record);
  return table;
}

// Stored records use the layout that the boundary alone determines, whatever the table's history.
nb::bytes dump(const Table& table, size_t start, size_t stop) {
  std::vector<Word> records;
  {
    nb::gil_scoped_release release;
    const Layout plain(table.layout.directed, table.layout.boundary);
    const Transfer transfer(table.layout, plain);
    table.scan(start, stop, [&](const Word* record) {
      records.insert(records.end(), record, record + table.stride());
      transfer(record, plain.words, &records[records.size() - table.stride()], plain.words);
    });
  }
  return to_bytes(records.data(), records.size());
}

void load(Table& table, nb::bytes data) {
  const size_t size = table.stride() * sizeof(Word), total = data.size();
  if (total % size) throw std::invalid_argument("a record is cut off");
  const char* bytes = data.c_str();
  nb::gil_scoped_release release;
  std::vector<Word> record(table.stride());
  for (size_t at = 0; at < total; at += size) {
    std::memcpy(record.data(), bytes + at, size);
    if (!(record[0] & 1)) throw std::invalid_argument("a record has no key");
    table.add(record.data());
  }
}

nb::list sources(Step& step, const std::vector<State>& targets, size_t start, size_t stop,
                 nb::bytearray flag) {
  const Halt halt(flag);
  std::vector<std::tuple<size_t, State, Natural>> found;
  {
    nb::gil_scoped_release release;
    std::map<std::vector<Word>, size_t> places;
    std::vector<char> filter(1 << 16);
    auto bucket = [](const std::vector<Word>& key) {
      return hash_key(key.data(), key.size(), 0) >> 48;
    };
    for (size_t i = 0; i < targets.size(); ++i)
      filter[bucket(places.emplace(step.layout.encode(targets[i]), i).first->first)] = true;
    step.trace(
        start, stop, halt,
        [&](const auto& key) { return filter[bucket(key)] && places.count(key); },
        [&](const auto& key, const Word* source, const Natural& weight) {
          found.emplace_back(places.at(key), step.input->layout.decode(source), weight);
        });
  }
  nb::list result;
  for (const auto& [target, state, weight] : found)
    result.append(nb::make_tuple(target, state, to_bytes(weight.data(), weight.size())));
  return result;
}

}  // namespace

NB_MODULE(hashed_tables, m) {
  nb::class_<Allowance>(m, "Allowance")
      .def(nb::init<size_t>())
      .def_prop_ro("free", &Allowance::free);
  nb::class_<Table>(m, "Table")
      .def("__init__",
           [](Table* self, bool directed, Boundary boundary, size_t limbs, size_t slots,
              std::shared_ptr<Allowance> allowance) {
             new (self) Table(Layout(directed, std::move(boundary)), limbs, slots, allowance);
           })
      .def_static("unit", &unit_table)
      .def_prop_ro("boundary", [](const Table& self) { return self.layout.boundary; })
      .def_ro("limbs", &Table::limbs)
      .def_prop_ro("states", &Table::states)
      .def_prop_ro("slots", &Table::slots)
      .def_prop_ro("record_bytes", [](const Table& self) { return self.stride() * sizeof(Word); })
      .def("dump", &dump)
      .def("load", &load)
      .def("items", [](const Table& self) {
        nb::list items;
        self.scan(0, SIZE_MAX, [&](const Word* record) {
          items.append(nb::make_tuple(self.layout.decode(record),
                                      to_bytes(record + self.layout.words, self.limbs)));
        });
        return items;
      });
  nb::class_<CircuitWeights>(m, "CircuitWeights")
      .def("__init__", [](CircuitWeights* self, Natural x, bool loopless) {
        if (!x.empty() && !x.back()) throw std::invalid_argument("x has a leading zero limb");
        new (self) CircuitWeights{std::move(x), loopless};
      });
  nb::class_<Step>(m, "Step")
      .def(nb::init<std::shared_ptr<Table>, uint32_t, uint32_t, Boundary, size_t, CircuitWeights>())
      .def(nb::init<std::shared_ptr<Table>, const Table&, size_t>())
      .def_prop_ro("slots", [](const Step& self) { return self.input->slots(); })
      .def_prop_ro("record_bytes",
                   [](const Step& self) { return (self.layout.words + self.limbs) * sizeof(Word); })
      .def("new_output",
           [](const Step& self, size_t slots) {
             return std::make_shared<Table>(self.layout, self.limbs, slots, self.input->allowance);
           })
      .def("run",
           [](Step& self, Table& output, size_t start, size_t stop, nb::bytearray flag) {
             const Halt halt(flag);
             nb::gil_scoped_release release;
             self.run(output, start, stop, halt);
           })
      .def("sources", &sources);
}
