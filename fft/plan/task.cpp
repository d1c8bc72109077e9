#include "fft/plan/task.hpp"

#include <algorithm>
#include <cstdlib>
#include <utility>

namespace prismfft::detail {

Task line_of(const Task& parent, Kind kind, Domain domain, std::size_t size) {
  return {.setting = parent.setting,
          .axes = {{kind, domain, size}},
          .lanes = std::max<std::size_t>(parent.lanes, 1)};
}

Task fourier_line_of(const Task& parent, Domain domain, std::size_t size) {
  Task line = line_of(parent, Kind::fourier, domain, size);
  line.axes[0].radices = parent.axis().radices;
  return line;
}

std::vector<Dimension> simplified(std::vector<Dimension> loops) {
  std::ranges::sort(loops, {}, [](const Dimension& loop) {
    return std::pair(std::abs(loop.out), std::abs(loop.in));
  });
  std::vector<Dimension> kept;
  for (const Dimension& loop : loops) {
    if (loop.size == 1) continue;
    const auto turns = static_cast<std::ptrdiff_t>(kept.empty() ? 0 : kept.back().size);
    if (turns > 0 && loop.in == turns * kept.back().in && loop.out == turns * kept.back().out) {
      kept.back().size *= loop.size;
    } else {
      kept.push_back(loop);
    }
  }
  return kept;
}

std::size_t turns_of(const std::vector<Dimension>& loops) {
  std::size_t turns = 1;
  for (const Dimension& loop : loops) turns *= loop.size;
  return turns;
}

std::string text_of(const Task& task) {
  std::string sizes;
  for (const Axis& axis : task.axes) {
    sizes.insert(0, std::to_string(axis.size) + (sizes.empty() ? "" : "x"));
  }
  const std::string what = task.is_array() ? "an array" : task.lanes == 1 ? "a line" : "a tile";
  return what + " of " + sizes + (task.axis().domain == Domain::real ? " real" : " complex") +
         " points (" + std::string(name_of(task.axis().kind)) + ")";
}

}  // namespace prismfft::detail
