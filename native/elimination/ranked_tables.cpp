// Ranked tables, which have a record for every state and so need no keys, and the steps between
// them. See engines/elimination/ranked.py.
#include <nanobind/nanobind.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/shared_ptr.h>
#include <nanobind/stl/vector.h>

#include "elimination/ranked/conversions.hpp"
#include "elimination/ranked/forecast.hpp"
#include "elimination/ranked/step.hpp"

#define KERNEL "elimination/ranked/fill.hpp"
#include "common/each_target.hpp"

namespace nb = nanobind;

namespace {

template <class Work>
auto without_gil(nb::bytearray flag, Work work) {
  const Halt halt(flag);
  nb::gil_scoped_release release;
  return work(halt);
}

nb::bytes dump(const RankedTable& table, uint64_t start, uint64_t stop) {
  stop = std::min(stop, table.states);
  Residues records((stop - std::min(start, stop)) * table.lanes);
  for (Residue* to = records.data(); start < stop;) {
    const auto [from, size] = table.read(start, stop - start, to, stop - start);
    std::memmove(to, from, size * table.lanes * sizeof(Residue));
    to += size * table.lanes, start += size;
  }
  return nb::bytes(records.data(), records.size() * sizeof(Residue));
}

// Returns the state after the last that it wrote.
uint64_t load(RankedTable& table, uint64_t start, nb::bytes data) {
  const size_t size = data.size() / sizeof(Residue) / table.lanes;
  if (size * table.lanes * sizeof(Residue) != data.size() || start + size > table.states)
    throw std::invalid_argument("the records do not fit the table");
  table.extend(start + size);
  table.write(start, static_cast<const Residue*>(data.data()), size, std::memcpy);
  return start + size;
}

void raise_os_error(const std::exception_ptr& thrown, void*) {
  try {
    std::rethrow_exception(thrown);
  } catch (const std::system_error& error) {
    errno = error.code().value();
    PyErr_SetFromErrno(PyExc_OSError);
  }
}

}  // namespace

NB_MODULE(ranked_tables, m) {
  nb::module_::import_("eulertrace._native.hashed_tables");  // for the classes that it binds
  nb::register_exception_translator(raise_os_error);
  m.attr("MODULUS_BITS") = kModulusBits;
  m.def("count_states", [](const std::vector<Cut>& cuts) {
    Sizes sizes;
    std::vector<uint64_t> states;
    for (const Cut& cut : cuts) states.push_back(sizes(Frontier(cut).degrees));
    return states;
  });
  m.def("most_states_held", [](const Cut& input, const Cut& other, uint32_t degree, Boundary direct,
                               const Cut& output, uint64_t most_work) {
    return most_states_held({Frontier(input), Frontier(output), degree, direct}, Frontier(other),
                            most_work);
  });
  nb::class_<Pages>(m, "Pages").def(nb::init<std::shared_ptr<Allowance>, size_t, size_t, int>());
  nb::class_<Workspace>(m, "Workspace")
      .def(nb::init<std::shared_ptr<Allowance>, std::shared_ptr<Pages>, Residues, bool, size_t,
                    size_t, size_t, size_t>());
  nb::class_<RankedTable>(m, "RankedTable")
      .def("__init__", [](RankedTable* self, const Workspace& space, const Cut& cut,
                          size_t lanes) { new (self) RankedTable(space.pages, cut, lanes); })
      .def_prop_ro("boundary", [](const RankedTable& self) { return self.frontier.boundary(); })
      .def_ro("states", &RankedTable::states)
      .def_ro("lanes", &RankedTable::lanes)
      .def("dump", &dump)
      .def("load", &load)
      .def("fill_from",
           [](RankedTable& self, const Table& hashed, const Workspace& space, nb::bytearray flag) {
             without_gil(flag, [&](auto& halt) { fill_from_hashed(self, hashed, space, halt); });
           })
      .def("copy_into", [](const RankedTable& self, Table& hashed, const Workspace& space,
                           size_t bits, nb::bytearray flag) {
        return without_gil(
            flag, [&](auto& halt) { return fill_from_ranked(hashed, self, space, bits, halt); });
      });
  nb::class_<RankedStep>(m, "RankedStep")
      .def(
          "__init__",
          [](RankedStep* self, std::shared_ptr<Workspace> space, std::shared_ptr<RankedTable> input,
             const Table& other, uint32_t degree, Boundary direct, const Cut& cut, size_t lanes,
             const CircuitWeights& weights, nb::bytearray flag) {
            without_gil(flag, [&](auto& halt) {
              const auto joined = states_to_join(other, space->first_primes(input->lanes));
              new (self)
                  RankedStep(space, input, joined, degree, direct, cut, lanes, weights, halt);
            });
          })
      .def_prop_ro("states", [](const RankedStep& self) { return self.output->states; })
      .def("run",
           [](RankedStep& self, uint64_t until, int level, nb::bytearray flag) {
             without_gil(flag, [&](auto& halt) {
               self.run(until, [&](Worker& own) { DISPATCH(level, fill_task(self, own, halt)); });
             });
           })
      .def("finish", &RankedStep::finish);
}
