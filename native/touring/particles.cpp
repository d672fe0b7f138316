// The particle filter. See touring/particles.py.
#include <nanobind/nanobind.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "touring/particles/plain.hpp"
#include "touring/particles/ruled/sweep.hpp"
#include "touring/particles/run.hpp"

namespace nb = nanobind;

namespace {

template <class Kind>
nb::class_<Kind> bind(nb::module_& m, const char* name) {
  return nb::class_<Kind>(m, name)
      .def_prop_ro("cells", &Kind::particle_cells)
      .def_ro("most_terminals", &Kind::most_terminals)
      .def_ro("network_work", &Kind::network_work)
      .def_ro("outlook_work", &Kind::outlook_work)
      .def("look_ahead",
           [](Kind& self, nb::bytearray flag) {
             const Halt halt(flag);
             nb::gil_scoped_release release;
             return self.look_ahead(halt);
           })
      .def("run", [](const Kind& self, size_t count, Random::Seed seed, nb::bytearray flag) {
        const Halt halt(flag);
        nb::gil_scoped_release release;
        return run(self, count, Random(seed), halt);
      });
}

}  // namespace

NB_MODULE(particles, m) {
  bind<Sweep>(m, "Sweep").def(nb::init<uint32_t, const RuledSweep::Ends&>());
  bind<RuledSweep>(m, "RuledSweep")
      .def_ro("particle_work", &RuledSweep::particle_work)
      .def("__init__", [](RuledSweep* self, const RuledSweep::Ends& ends,
                          const std::vector<Junction::Rules>& rules,
                          const std::map<uint32_t, Junction::Rules>& starts, bool neighbours_only,
                          bool orients, nb::bytearray flag) {
        const Halt halt(flag);
        nb::gil_scoped_release release;
        new (self) RuledSweep(ends, rules, starts, neighbours_only, orients, halt);
      });
}
