// The particle filter. See touring/particles.py.
#include <nanobind/nanobind.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include "touring/particles/plain.hpp"
#include "touring/particles/run.hpp"

namespace nb = nanobind;

NB_MODULE(particles, m) {
  nb::class_<Sweep>(m, "Sweep")
      .def(nb::init<uint32_t, const std::vector<std::pair<uint32_t, uint32_t>>&>())
      .def_ro("cells", &Sweep::cells)
      .def_ro("most_terminals", &Sweep::most_terminals)
      .def_ro("network_work", &Sweep::network_work)
      .def_ro("outlook_work", &Sweep::outlook_work)
      .def("look_ahead",
           [](Sweep& self, nb::bytearray flag) {
             const Halt halt(flag);
             nb::gil_scoped_release release;
             return self.look_ahead(halt);
           })
      .def("run", [](const Sweep& self, size_t count, Random::Seed seed, nb::bytearray flag) {
        const Halt halt(flag);
        nb::gil_scoped_release release;
        return run(self, count, Random(seed), halt);
      });
}
