#include "batch/transform/file_transform.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <new>
#include <sstream>
#include <stdexcept>

#include "batch/transform/array_task.hpp"
#include "batch/transform/array_writer.hpp"
#include "fft/plan/limits.hpp"
#include "parallel/runtime/agreement.hpp"
#include "parallel/runtime/communicator.hpp"
#include "parallel/runtime/messages.hpp"
#include "parallel/runtime/survey.hpp"
#include "prismfft/distributed.hpp"
#include "prismfft/parallel.hpp"
#include "prismfft/transform.hpp"

namespace prismfft::batch {
namespace {

std::string encoded_info(const io::ArrayInfo& info) {
  return fmt::format("{} {} {}", name_of(info.type), info.channels,
                     io::joined_dimensions(info.dimensions, " "));
}

io::ArrayInfo decoded_info(const std::string& text) {
  std::istringstream words(text);
  io::ArrayInfo info;
  std::string type;
  words >> type >> info.channels;
  info.type = from_name<DataType>(type);
  for (std::size_t dimension = 0; words >> dimension;) info.dimensions.push_back(dimension);
  return info;
}

/// Reads this rank's part, and closes the file. `reader` is open on rank 0.
template <typename T>
void read_own_part(const FileTransform& job, const ArrayTask& task, io::ArrayReaderPtr reader,
                   Part part, std::span<T> scalars) {
  if (part.count == 0) return;
  if (!reader) reader = io::open_array(job.input);
  if (reader->info() != task.input) {
    throw std::runtime_error(fmt::format("{} is {} here, but {} on rank 0", job.input.path.string(),
                                         described(reader->info()), described(task.input)));
  }
  reader->read(part.offset, part.count, scalars);
  if (task.input.is_complex() || scalars.size() == part.count) return;
  // Real values that must be complex are spread from the back.
  for (std::size_t i = part.count; i-- > 0;) {
    scalars[2 * i] = scalars[i];
    scalars[2 * i + 1] = 0;
  }
}

PlanOptions plan_options_of(const FileTransform& job) {
  return {.algorithm = job.algorithm, .threads = job.threads.value_or(1)};
}

/// A ParallelPlan scales its inverse alone.
template <typename T>
void rescale_to_norm(const FileTransform& job, const Shape& shape, std::span<T> output) {
  if (job.norm == Norm::backward || (job.norm == Norm::none && !job.inverse)) return;
  const auto points = static_cast<double>(io::ArrayInfo{shape.dimensions}.values());
  const double factor = job.norm == Norm::ortho ? std::sqrt(points) : points;
  for (T& scalar : output) scalar = static_cast<T>(job.inverse ? scalar * factor : scalar / factor);
}

/// Each of these two returns the algorithm that ran.
template <typename T>
Algorithm run_in_any_mode(MPI_Comm comm, const FileTransform& job, const ArrayTask& task,
                          const Shape& shape, io::ArrayReaderPtr reader) {
  ParallelPlan<T> plan(
      comm, shape, task.problem.type, plan_options_of(job),
      {.mode = job.mode.value_or(Mode::sequential), .distribution = job.distribution});
  ArrayWriter writer(comm, job.output, task.output);
  const std::span<T> signal = plan.signal();
  const std::span<T> spectrum(reinterpret_cast<T*>(plan.spectrum().data()),
                              2 * plan.spectrum().size());
  parallel::agree(comm, [&] {
    read_own_part(job, task, std::move(reader),
                  job.inverse ? plan.spectrum_part() : plan.signal_part(),
                  job.inverse ? spectrum : signal);
  });
  job.inverse ? plan.inverse() : plan.forward();
  const std::span<T> output = job.inverse ? signal : spectrum;
  rescale_to_norm(job, shape, output);
  writer.finish((job.inverse ? plan.signal_part() : plan.spectrum_part()).offset, output);
  return plan.options().algorithm;
}

bool has_batch_of_rows(const Problem& problem) { return std::ranges::count(problem.axes, 0) == 0; }

bool is_one_line(const Problem& problem) {
  return std::ranges::count_if(problem.shape, [](std::size_t length) { return length > 1; }) < 2;
}

/// An even share of the first axis for each of the `working` ranks, and none for the rest.
Box rows_of_rank(const io::ArrayInfo& info, std::size_t rank, std::size_t working) {
  const std::size_t rows = info.dimensions.front();
  const auto row_of = [&](std::size_t r) {
    return std::min(rows, (r * rows + working - 1) / working);
  };
  Box box{std::vector<std::size_t>(info.dimensions.size()), info.dimensions};
  box.start.front() = row_of(rank);
  box.shape.front() = row_of(rank + 1) - row_of(rank);
  return box;
}

Part part_of_rows(const io::ArrayInfo& info, const Box& rows) {
  const std::size_t width = info.values() / info.dimensions.front();
  return {rows.start.front() * width, rows.shape.front() * width};
}

/// Any problem. In distributed mode each rank holds some rows, and they exchange data unless the
/// first axis is a batch.
template <typename T>
Algorithm run_by_rows(MPI_Comm comm, const FileTransform& job, const ArrayTask& task,
                      io::ArrayReaderPtr reader) {
  const std::size_t working = job.mode == Mode::distributed ? parallel::size_of(comm) : 1;
  const Box input_rows = rows_of_rank(task.input, parallel::rank_in(comm), working);
  const Box output_rows = rows_of_rank(task.output, parallel::rank_in(comm), working);
  const Part from = part_of_rows(task.input, input_rows);
  const Part to = part_of_rows(task.output, output_rows);

  std::optional<DistributedTransform<T>> together;
  if (working > 1 && !has_batch_of_rows(task.problem)) {
    together.emplace(comm, task.problem,
                     job.inverse ? Boxes{output_rows, input_rows} : Boxes{input_rows, output_rows},
                     plan_options_of(job));
  }
  std::optional<Transform<T>> alone;
  std::vector<T> input;
  std::vector<T> output;
  parallel::agree(comm, [&] {
    Problem problem = task.problem;
    if (working > 1) problem.shape.front() = input_rows.shape.front();
    const bool complex_signal = io::ArrayInfo{.type = problem.type}.is_complex();
    const bool complex_input = complex_signal || (job.inverse && job.length);
    const std::size_t input_scalars = from.count * (complex_input ? 2 : 1);
    const std::size_t output_scalars = to.count * (task.output.is_complex() ? 2 : 1);
    const std::size_t scratch = together ? together->scratch_bytes() : 0;
    const std::string what = "a transform of " + described(task.input);
    detail::require_memory(
        static_cast<double>((input_scalars + output_scalars) * sizeof(T) + scratch), what);
    if (!together && from.count != 0) alone.emplace(problem, plan_options_of(job));
    try {
      input.resize(input_scalars);
      output.resize(output_scalars);
    } catch (const std::bad_alloc&) {
      detail::throw_out_of_memory(what);
    }
  });
  const auto run = [&](auto& transform) {
    job.inverse ? transform.inverse(input.data(), output.data())
                : transform.forward(input.data(), output.data());
  };
  ArrayWriter writer(comm, job.output, task.output);
  parallel::agree(comm, [&] {
    read_own_part(job, task, std::move(reader), from, std::span(input));
    if (alone) run(*alone);
  });
  if (together) run(*together);
  writer.finish(to.offset, std::span(output));
  if (together) return together->algorithm();
  return alone ? alone->options().algorithm : job.algorithm;
}

template <typename T>
Algorithm run_array_task(MPI_Comm comm, const FileTransform& job, const ArrayTask& task,
                         io::ArrayReaderPtr reader) {
  const auto shape = shape_for_any_mode(task.problem);
  return shape ? run_in_any_mode<T>(comm, job, task, *shape, std::move(reader))
               : run_by_rows<T>(comm, job, task, std::move(reader));
}

void check_file_transform(const FileTransform& job) {
  require_writable_format(job.output);
  support::refuse_overwriting(job.input.path, job.output);
  if (job.length && !job.inverse) {
    throw std::invalid_argument("--length is the length of a real inverse; add --inverse");
  }
  if (job.axes && !job.listed_axes.empty()) {
    throw std::invalid_argument("give --axis LIST, or --axes K for the last K, but not both");
  }
  if (job.mode == Mode::sequential && job.threads > 1) {
    throw std::invalid_argument("--mode sequential runs one thread; for more, use --mode openmp");
  }
}

/// The job with its mode and threads decided.
FileTransform with_defaults(MPI_Comm comm, FileTransform job, const Problem& problem,
                            std::vector<std::string>& warnings) {
  constexpr const char* kRanksShare =
      "ranks share a Fourier transform of the last axes, up to three, "
      "or in distributed mode any transform of more than one line";
  const bool any_mode = shape_for_any_mode(problem).has_value();
  const bool distributes = any_mode || has_batch_of_rows(problem) || !is_one_line(problem);
  if (job.mode == Mode::distributed
          ? !distributes
          : !any_mode && (job.mode == Mode::shared || job.mode == Mode::scatter)) {
    throw std::invalid_argument(fmt::format("--mode {} cannot run this: {}; use --mode openmp",
                                            name_of(*job.mode), kRanksShare));
  }
  if (!job.mode && parallel::size_of(comm) > 1) {
    if (distributes) {
      job.mode = Mode::distributed;
    } else {
      warnings.push_back(fmt::format("rank 0 works alone: {}", kRanksShare));
    }
  }
  if (!job.mode && job.threads > 1) job.mode = Mode::openmp;
  if (job.mode == Mode::openmp || job.threads > 1) {
    const parallel::Survey survey = parallel::survey(comm);
    if (!job.threads) job.threads = std::max(survey.places.front().cores, 1);
    warnings.push_back(survey.binding_warning(job.threads.value_or(1)));
  }
  return job;
}

}  // namespace

void transform_file(MPI_Comm comm, const FileTransform& job,
                    const std::function<void(const std::string&)>& tell) {
  const int rank = parallel::rank_in(comm);
  io::ArrayReaderPtr reader;
  parallel::agree(comm, [&] {
    check_file_transform(job);
    if (rank != 0) return;
    reader = io::open_array(job.input);
    for (const auto& linked : reader->linked_files())
      support::refuse_overwriting(linked, job.output);
  });
  parallel::require_same(
      comm, "the transform",
      fmt::format("{} to {}, {}, length {}, axes {}, mode {}, threads {}", job.input.path.string(),
                  job.output.string(), job.inverse ? "inverse" : "forward", job.length.value_or(0),
                  job.axes.value_or(0), job.mode ? name_of(*job.mode) : "default",
                  job.threads.value_or(0)));
  const ArrayTask task = task_for(job, decoded_info(parallel::broadcast_bytes(
                                           comm, reader ? encoded_info(reader->info()) : "")));

  std::vector<std::string> warnings;
  const FileTransform decided = with_defaults(comm, job, task.problem, warnings);
  for (const std::string& warning : warnings) {
    if (rank == 0 && !warning.empty()) tell("warning: " + warning);
  }
  const auto remarks = reader ? reader->remarks() : std::vector<std::string>{};
  const Algorithm algorithm = task.input.is_single()
                                  ? run_array_task<float>(comm, decided, task, std::move(reader))
                                  : run_array_task<double>(comm, decided, task, std::move(reader));
  if (rank != 0) return;
  for (const std::string& remark : remarks) tell(job.input.path.string() + ": " + remark);
  tell(fmt::format("{} -> {} by {}, {}", described(task.input), described(task.output),
                   name_of(algorithm), name_of(decided.mode.value_or(Mode::sequential))));
  if (const std::string options = options_for_real_inverse(job, task); !options.empty()) {
    tell("to get the real signal back: " + options);
  }
}

}  // namespace prismfft::batch
