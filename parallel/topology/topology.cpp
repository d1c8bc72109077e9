#include "parallel/topology/topology.hpp"

#include <omp.h>

#include <new>
#include <stdexcept>

namespace prismfft::parallel {
namespace {

hwloc_topology_t new_topology() {
  hwloc_topology_t topology = nullptr;
  if (hwloc_topology_init(&topology) != 0) throw std::bad_alloc();
  return topology;
}

// A runtime that binds has already narrowed the first thread to one of its places.
void add_openmp_places(hwloc_cpuset_t set) {
  for (int place = 0; place < omp_get_num_places(); ++place) {
    std::vector<int> cpus(omp_get_place_num_procs(place));
    omp_get_place_proc_ids(place, cpus.data());
    for (const int cpu : cpus) hwloc_bitmap_set(set, cpu);
  }
}

}  // namespace

bool openmp_binds_threads() { return omp_get_proc_bind() != omp_proc_bind_false; }

Topology::Topology()
    : topology_(new_topology(), &hwloc_topology_destroy),
      given_(hwloc_bitmap_alloc(), &hwloc_bitmap_free) {
  if (!given_) throw std::bad_alloc();
  // Otherwise discovery visits every core in turn, those of other jobs too.
  hwloc_topology_set_flags(get(), HWLOC_TOPOLOGY_FLAG_DONT_CHANGE_BINDING);
  if (hwloc_topology_load(get()) != 0) {
    throw std::runtime_error("hwloc could not read this machine's topology");
  }
  const hwloc_const_cpuset_t allowed = hwloc_topology_get_allowed_cpuset(get());
  hwloc_get_cpubind(get(), given_.get(), HWLOC_CPUBIND_THREAD);
  if (openmp_binds_threads()) add_openmp_places(given_.get());
  hwloc_bitmap_and(given_.get(), given_.get(), allowed);
  if (hwloc_bitmap_iszero(given()) != 0) hwloc_bitmap_copy(given_.get(), allowed);
}

std::vector<std::vector<int>> Topology::given_cores() const {
  std::vector<std::vector<int>> cores;
  hwloc_obj_t last_core = nullptr;
  hwloc_obj_t unit = nullptr;
  while ((unit = hwloc_get_next_obj_inside_cpuset_by_type(get(), given(), HWLOC_OBJ_PU, unit))) {
    hwloc_obj_t core = hwloc_get_ancestor_obj_by_type(get(), HWLOC_OBJ_CORE, unit);
    if (core == nullptr || core != last_core) cores.emplace_back();
    cores.back().push_back(static_cast<int>(unit->os_index));
    last_core = core;
  }
  return cores;
}

}  // namespace prismfft::parallel
