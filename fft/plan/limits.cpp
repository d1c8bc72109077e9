#include "fft/plan/limits.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <fstream>
#include <stdexcept>

namespace prismfft::detail {
namespace {

/// The lowest cap on this process's control group and its parents, in either cgroup version.
MemoryPool read_tightest_pool() {
  MemoryPool pool{installed_memory_bytes(), ""};
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const bool unified = line.starts_with("0::");
    if (!unified && line.find(":memory:") == std::string::npos) continue;
    const std::string root = unified ? "/sys/fs/cgroup" : "/sys/fs/cgroup/memory";
    const char* file = unified ? "/memory.max" : "/memory.limit_in_bytes";
    std::string group = line.substr(line.find(':', line.find(':') + 1) + 1);
    while (true) {
      std::size_t limit = 0;
      if (std::ifstream(root + group + file) >> limit && limit < pool.bytes) {
        pool = {limit, root + group};
      }
      const std::size_t slash = group.rfind('/');
      if (slash == std::string::npos) break;
      group.resize(slash);
    }
  }
  return pool;
}

}  // namespace

std::size_t checked_points(const Shape& shape) {
  if (shape.dimensions.empty() || shape.dimensions.size() > 3) {
    throw std::invalid_argument("a shape has 1 to 3 dimensions, not " +
                                std::to_string(shape.dimensions.size()));
  }
  if (shape.batch == 0) throw std::invalid_argument("a batch needs at least 1 transform, not 0");
  std::vector<std::size_t> dimensions{shape.batch};
  dimensions.insert(dimensions.end(), shape.dimensions.begin(), shape.dimensions.end());
  return checked_points(dimensions);
}

std::size_t checked_points(std::span<const std::size_t> dimensions) {
  std::size_t points = 1;
  for (const std::size_t dimension : dimensions) {
    if (dimension == 0) throw std::invalid_argument("a transform needs at least 1 point, not 0");
    if (dimension > kMaxPoints / points) {
      throw std::length_error("a dimension of " + std::to_string(dimension) +
                              " takes the plan past its limit of 2^40 points");
    }
    points *= dimension;
  }
  return points;
}

std::size_t installed_memory_bytes() {
  return static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES)) *
         static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
}

const MemoryPool& tightest_memory_pool() {
  static const MemoryPool pool = read_tightest_pool();
  return pool;
}

std::size_t usable_memory_bytes() {
  std::size_t usable = tightest_memory_pool().bytes;
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) == 0) usable = std::min<std::size_t>(usable, limit.rlim_cur);
  }
  return usable;
}

std::string memory_text(double bytes) {
  std::array<char, 64> text{};
  std::snprintf(text.data(), text.size(), "%.4g GiB", bytes / (1U << 30));
  return text.data();
}

void require_memory(double bytes, const std::string& what, const std::string& way_out) {
  constexpr double kAlwaysThere = 16 << 20;
  if (bytes <= kAlwaysThere) return;
  const auto usable = static_cast<double>(usable_memory_bytes());
  if (bytes > usable) {
    throw std::length_error(what + " needs about " + memory_text(bytes) +
                            " of memory, and this process may use " + memory_text(usable) + "; " +
                            way_out);
  }
}

void throw_out_of_memory(const std::string& what) {
  throw std::length_error("out of memory for " + what + ": this process may use " +
                          memory_text(static_cast<double>(usable_memory_bytes())) + " in all; " +
                          kUseLessMemory);
}

std::string transform_text(std::size_t points) {
  return "a transform of " + std::to_string(points) + " points";
}

}  // namespace prismfft::detail
