// The machine as hwloc sees it, and the part of it that this process was given.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace prismfft::parallel {

/// A figure that the system does not tell is 0.
struct Platform {
  std::string host;
  std::string cpu;              ///< the model's name
  std::string architecture;     ///< such as "x86_64"
  std::string instruction_set;  ///< the one that vector forms use here
  int packages = 0;
  int numa_nodes = 0;
  int cores = 0;
  int hardware_threads = 0;
  std::size_t l1_bytes = 0;  ///< one data cache of each level
  std::size_t l2_bytes = 0;
  std::size_t l3_bytes = 0;
  std::size_t cache_line_bytes = 0;
  std::size_t memory_bytes = 0;

  std::string binding;          ///< the hardware threads that this process may use, as "0-3,8"
  std::vector<int> bound_cpus;  ///< the same, as a list
  int bound_cores = 0;
  double cpu_quota = 0;  ///< a container's limit, in cores
};

/// Reads the topology afresh, which takes some milliseconds.
Platform detect_platform();

}  // namespace prismfft::parallel
