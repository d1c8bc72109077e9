#include "batch/transform/array_task.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <stdexcept>

namespace prismfft::batch {
namespace {

std::vector<int> last_axes(std::size_t count, std::size_t rank) {
  std::vector<int> axes(count);
  std::iota(axes.begin(), axes.end(), static_cast<int>(rank - count));
  return axes;
}

std::vector<int> axes_for(const FileTransform& job, const io::ArrayInfo& input) {
  if (!job.listed_axes.empty()) return job.listed_axes;
  const std::size_t rank = input.dimensions.size();
  const std::size_t count = job.axes.value_or(input.channels > 1 ? 1 : rank);
  if (count <= rank) return last_axes(count, rank);
  throw std::invalid_argument(
      fmt::format("cannot transform {} axes of {}, which is {}; --axes takes 1 to {} here", count,
                  job.input.path.string(), described(input), rank));
}

/// The axis that a real signal's spectrum has half of.
std::optional<int> last_fourier_axis(const Problem& problem) {
  for (std::size_t i = problem.axes.size(); i-- > 0;) {
    if (problem.kinds[i] == Kind::fourier) return problem.axes[i];
  }
  return {};
}

void take_real_length(const FileTransform& job, std::size_t length, Problem& problem) {
  const auto axis = last_fourier_axis(problem);
  if (!axis)
    throw std::invalid_argument("--length is for a Fourier axis; other kinds keep their length");
  const std::size_t bins = problem.shape[*axis];
  if (length / 2 + 1 != bins) {
    throw std::invalid_argument(fmt::format(
        "--length {} does not fit {}: its axis {} has {} bins, which come from {}{} points", length,
        job.input.path.string(), *axis, bins, bins > 1 ? fmt::format("{} or ", 2 * bins - 2) : "",
        2 * bins - 1));
  }
  problem.shape[*axis] = length;
}

}  // namespace

std::string described(const io::ArrayInfo& info) {
  return fmt::format("{} {}", io::joined_dimensions(info.dimensions, " x "), name_of(info.type));
}

ArrayTask task_for(const FileTransform& job, const io::ArrayInfo& input) {
  Problem problem{.shape = input.dimensions,
                  .axes = axes_for(job, input),
                  .norm = job.norm,
                  .kinds = job.kinds};
  if (job.kinds.size() == 1) problem.kinds.assign(problem.axes.size(), job.kinds.front());
  try {
    spectrum_shape(problem);
  } catch (const std::invalid_argument& error) {
    throw std::invalid_argument(job.input.path.string() + ": " + error.what());
  }
  for (int& axis : problem.axes) axis += axis < 0 ? static_cast<int>(problem.shape.size()) : 0;
  if (job.length) take_real_length(job, *job.length, problem);

  const auto halved = last_fourier_axis(problem);
  bool real = !input.is_complex();
  // An axis of one point has no half to spare.
  if (halved) real = job.inverse ? job.length.has_value() : real && problem.shape[*halved] > 1;
  problem.type = io::data_type_of(!real, input.is_single());
  const io::ArrayInfo output =
      job.inverse ? io::ArrayInfo{problem.shape, problem.type}
                  : io::ArrayInfo{spectrum_shape(problem),
                                  io::data_type_of(!real || halved, input.is_single())};
  return {input, output, problem};
}

std::optional<Shape> shape_for_any_mode(const Problem& problem) {
  const std::size_t count = problem.axes.size();
  const bool real = !io::ArrayInfo{.type = problem.type}.is_complex();
  const std::vector<int> last = last_axes(count, problem.shape.size());
  if (count > 3 || std::ranges::count(problem.kinds, Kind::fourier) < std::ssize(problem.kinds) ||
      !std::ranges::is_permutation(problem.axes, last) ||
      (real && problem.axes.back() != last.back())) {
    return {};
  }
  const auto batch_end = problem.shape.end() - static_cast<std::ptrdiff_t>(count);
  Shape shape{{batch_end, problem.shape.end()},
              io::ArrayInfo{{problem.shape.begin(), batch_end}}.values()};
  // Ranks share out the first axis, so a single row or column must be planned as the line it is.
  std::vector<std::size_t>& planned = shape.dimensions;
  planned.erase(std::remove(planned.begin(), planned.end() - 1, 1), planned.end() - 1);
  if (!real && planned.size() > 1 && planned.back() == 1) planned.pop_back();
  return shape;
}

std::string options_for_real_inverse(const FileTransform& job, const ArrayTask& task) {
  const Problem& problem = task.problem;
  const auto halved = last_fourier_axis(problem);
  if (job.inverse || task.input.is_complex() || !halved) return "";
  std::string options = fmt::format("--inverse --length {}", problem.shape[*halved]);
  if (!job.listed_axes.empty()) {
    options += fmt::format(" --axis {}", fmt::join(problem.axes, ","));
  } else if (problem.axes.size() < problem.shape.size()) {
    options += fmt::format(" --axes {}", problem.axes.size());
  }
  for (std::size_t i = 0; job.kinds.size() > 1 && i < job.kinds.size(); ++i) {
    options.append(i == 0 ? " --kind " : ",").append(name_of(job.kinds[i]));
  }
  if (job.norm != Norm::backward) options.append(" --norm ").append(name_of(job.norm));
  return options;
}

}  // namespace prismfft::batch
