// hwloc's handles, and the questions that the rest of this folder asks of them.
#pragma once

#include <hwloc.h>

#include <memory>
#include <vector>

namespace prismfft::parallel {

/// Whether OMP_PROC_BIND or OMP_PLACES has the OpenMP runtime bind threads itself.
bool openmp_binds_threads();

class Topology {
 public:
  Topology();

  hwloc_topology_t get() const { return topology_.get(); }
  /// The hardware threads that this process was given.
  hwloc_const_cpuset_t given() const { return given_.get(); }
  /// The same, core by core.
  std::vector<std::vector<int>> given_cores() const;

 private:
  std::unique_ptr<hwloc_topology, decltype(&hwloc_topology_destroy)> topology_;
  std::unique_ptr<hwloc_bitmap_s, decltype(&hwloc_bitmap_free)> given_;
};

}  // namespace prismfft::parallel
