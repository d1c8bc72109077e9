#include "parallel/topology/platform.hpp"

#include <sys/utsname.h>

#include <algorithm>
#include <fstream>

#include "fft/plan/inspect.hpp"
#include "parallel/topology/topology.hpp"

namespace prismfft::parallel {
namespace {

std::string cpu_model(const Topology& topology) {
  for (const hwloc_obj_type_t type : {HWLOC_OBJ_PACKAGE, HWLOC_OBJ_MACHINE}) {
    hwloc_obj_t object = hwloc_get_obj_by_type(topology.get(), type, 0);
    if (object == nullptr) continue;
    if (const char* model = hwloc_obj_get_info_by_name(object, "CPUModel")) return model;
    // Arm kernels give numbers in place of a name.
    const char* maker = hwloc_obj_get_info_by_name(object, "CPUImplementer");
    const char* part = hwloc_obj_get_info_by_name(object, "CPUPart");
    if (maker != nullptr && part != nullptr) {
      return std::string("implementer ") + maker + " part " + part;
    }
  }
  return "unknown";
}

hwloc_obj_attr_u::hwloc_cache_attr_s first_cache(const Topology& topology, hwloc_obj_type_t level) {
  hwloc_obj_t cache = hwloc_get_obj_by_type(topology.get(), level, 0);
  return cache != nullptr ? cache->attr->cache : hwloc_obj_attr_u::hwloc_cache_attr_s{};
}

std::string list_text(hwloc_const_cpuset_t set) {
  std::string text(hwloc_bitmap_list_snprintf(nullptr, 0, set), '\0');
  hwloc_bitmap_list_snprintf(text.data(), text.size() + 1, set);
  return text;
}

// Without a limit, version 2 of cgroups writes "max" and version 1 writes -1.
double container_cpu_quota() {
  double quota = 0;
  double period = 0;
  if (!(std::ifstream("/sys/fs/cgroup/cpu.max") >> quota >> period)) {
    std::ifstream("/sys/fs/cgroup/cpu/cpu.cfs_quota_us") >> quota;
    std::ifstream("/sys/fs/cgroup/cpu/cpu.cfs_period_us") >> period;
  }
  return quota > 0 && period > 0 ? quota / period : 0;
}

}  // namespace

Platform detect_platform() {
  const Topology topology;
  const auto count = [&](hwloc_obj_type_t type) {
    return std::max(0, hwloc_get_nbobjs_by_type(topology.get(), type));
  };
  utsname system{};
  uname(&system);

  Platform platform;
  platform.host = system.nodename;
  platform.cpu = cpu_model(topology);
  platform.architecture = system.machine;
  platform.instruction_set = detail::instruction_set();
  platform.packages = count(HWLOC_OBJ_PACKAGE);
  platform.numa_nodes = count(HWLOC_OBJ_NUMANODE);
  platform.hardware_threads = count(HWLOC_OBJ_PU);
  platform.cores = count(HWLOC_OBJ_CORE) > 0 ? count(HWLOC_OBJ_CORE) : platform.hardware_threads;
  platform.l1_bytes = first_cache(topology, HWLOC_OBJ_L1CACHE).size;
  platform.l2_bytes = first_cache(topology, HWLOC_OBJ_L2CACHE).size;
  platform.l3_bytes = first_cache(topology, HWLOC_OBJ_L3CACHE).size;
  platform.cache_line_bytes = first_cache(topology, HWLOC_OBJ_L1CACHE).linesize;
  platform.memory_bytes = hwloc_get_root_obj(topology.get())->total_memory;

  platform.binding = list_text(topology.given());
  for (const std::vector<int>& core : topology.given_cores()) {
    platform.bound_cpus.insert(platform.bound_cpus.end(), core.begin(), core.end());
    ++platform.bound_cores;
  }
  std::ranges::sort(platform.bound_cpus);
  platform.cpu_quota = container_cpu_quota();
  return platform;
}

}  // namespace prismfft::parallel
