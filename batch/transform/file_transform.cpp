#include "batch/transform/file_transform.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <sstream>
#include <stdexcept>

#include "batch/transform/array_writer.hpp"
#include "parallel/runtime/agreement.hpp"
#include "parallel/runtime/messages.hpp"
#include "parallel/runtime/survey.hpp"
#include "prismfft/parallel.hpp"

namespace prismfft::batch {
namespace {

/// What the job asks of this input.
struct ArrayTask {
  io::ArrayInfo input;
  io::ArrayInfo output;
  Shape shape;
  DataType type;
  std::size_t axes;
};

/// Such as "3 x 128 complex64".
std::string described(const io::ArrayInfo& info) {
  return fmt::format("{} {}", io::joined_dimensions(info.dimensions, " x "), name_of(info.type));
}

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

ArrayTask task_for(const FileTransform& job, const io::ArrayInfo& input) {
  const std::string name = job.input.path.string();
  std::vector<std::size_t> signal = input.dimensions;
  if (job.length) {
    const std::size_t bins = signal.back();
    if (*job.length / 2 + 1 != bins) {
      throw std::invalid_argument(fmt::format(
          "--length {} does not fit {}: its last axis has {} bins, which come from {}{} points",
          *job.length, name, bins, bins > 1 ? fmt::format("{} or ", 2 * bins - 2) : "",
          2 * bins - 1));
    }
    signal.back() = *job.length;
  }
  const std::size_t axes = job.axes.value_or(input.channels > 1 ? 1 : signal.size());
  if (const std::size_t most = std::min<std::size_t>(signal.size(), 3); axes > most) {
    throw std::invalid_argument(
        fmt::format("cannot transform {} axes of {}, which is {}; --axes takes 1 to {} here", axes,
                    name, described(input), most));
  }

  // A last axis of one point has no half to spare.
  const bool real = job.inverse ? job.length.has_value() : !input.is_complex() && signal.back() > 1;
  const auto batch_end = signal.end() - static_cast<std::ptrdiff_t>(axes);
  ArrayTask task = {
      .input = input,
      .output = {signal, io::data_type_of(!(real && job.inverse), input.is_single())},
      .shape = {{batch_end, signal.end()}, io::ArrayInfo{{signal.begin(), batch_end}}.values()},
      .type = io::data_type_of(!real, input.is_single()),
      .axes = axes};
  if (real && !job.inverse) task.output.dimensions.back() = signal.back() / 2 + 1;

  // Ranks share out the first axis, so a single row or column must be planned as the line it is.
  std::vector<std::size_t>& planned = task.shape.dimensions;
  planned.erase(std::remove(planned.begin(), planned.end() - 1, 1), planned.end() - 1);
  if (!real && planned.size() > 1 && planned.back() == 1) planned.pop_back();
  return task;
}

/// Real values that must be complex are read into the front of `scalars` and spread from the back.
template <typename T>
void read_own_part(io::ArrayReader& reader, Part part, std::span<T> scalars) {
  reader.read(part.offset, part.count, scalars);
  if (reader.info().is_complex() || scalars.size() == part.count) return;
  for (std::size_t i = part.count; i-- > 0;) {
    scalars[2 * i] = scalars[i];
    scalars[2 * i + 1] = 0;
  }
}

/// Returns the algorithm that ran. `reader` is open on rank 0, and elsewhere if that has a part.
template <typename T>
Algorithm run_array_task(MPI_Comm comm, const FileTransform& job, const ArrayTask& task,
                         io::ArrayReaderPtr reader) {
  ParallelPlan<T> plan(
      comm, task.shape, task.type, {.algorithm = job.algorithm, .threads = job.threads.value_or(1)},
      {.mode = job.mode.value_or(Mode::sequential), .distribution = job.distribution});
  ArrayWriter writer(comm, job.output, task.output);
  const std::span<T> signal = plan.signal();
  const std::span<T> spectrum(reinterpret_cast<T*>(plan.spectrum().data()),
                              2 * plan.spectrum().size());
  parallel::agree(comm, [&] {
    const Part part = job.inverse ? plan.spectrum_part() : plan.signal_part();
    if (part.count == 0) return;
    if (!reader) reader = io::open_array(job.input);
    if (reader->info() != task.input) {
      throw std::runtime_error(fmt::format("{} is {} here, but {} on rank 0",
                                           job.input.path.string(), described(reader->info()),
                                           described(task.input)));
    }
    read_own_part(*reader, part, job.inverse ? spectrum : signal);
  });
  reader.reset();
  if (job.inverse) {
    plan.inverse();
    writer.finish(plan.signal_part().offset, signal);
  } else {
    plan.forward();
    writer.finish(plan.spectrum_part().offset, spectrum);
  }
  return plan.options().algorithm;
}

void check_file_transform(const FileTransform& job) {
  require_writable_format(job.output);
  support::refuse_overwriting(job.input.path, job.output);
  if (job.length && !job.inverse) {
    throw std::invalid_argument("--length is the length of a real inverse; add --inverse");
  }
  if (job.mode == Mode::sequential && job.threads > 1) {
    throw std::invalid_argument("--mode sequential runs one thread; for more, use --mode openmp");
  }
}

/// The job with its mode and threads decided.
FileTransform with_defaults(MPI_Comm comm, FileTransform job, int ranks, std::string& warning) {
  if (!job.mode && ranks > 1) job.mode = Mode::distributed;
  if (!job.mode && job.threads > 1) job.mode = Mode::openmp;
  if (job.mode == Mode::openmp || job.threads > 1) {
    const parallel::Survey survey = parallel::survey(comm);
    if (!job.threads) job.threads = std::max(survey.places.front().cores, 1);
    warning = survey.binding_warning(job.threads.value_or(1));
  }
  return job;
}

}  // namespace

void transform_file(MPI_Comm comm, const FileTransform& job,
                    const std::function<void(const std::string&)>& tell) {
  int rank = 0;
  int ranks = 1;
  if (comm != MPI_COMM_NULL) {
    MPI_Comm_rank(comm, &rank);
    MPI_Comm_size(comm, &ranks);
  }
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

  std::string warning;
  const FileTransform decided = with_defaults(comm, job, ranks, warning);
  if (rank == 0 && !warning.empty()) tell("warning: " + warning);
  const auto remarks = reader ? reader->remarks() : std::vector<std::string>{};
  const Algorithm algorithm = task.input.is_single()
                                  ? run_array_task<float>(comm, decided, task, std::move(reader))
                                  : run_array_task<double>(comm, decided, task, std::move(reader));
  if (rank != 0) return;
  for (const std::string& remark : remarks) tell(job.input.path.string() + ": " + remark);
  tell(fmt::format("{} -> {} by {}, {}", described(task.input), described(task.output),
                   name_of(algorithm), name_of(decided.mode.value_or(Mode::sequential))));
  if (!job.inverse && !task.input.is_complex()) {
    tell(fmt::format(
        "to get the real signal back: --inverse --length {}{}", task.input.dimensions.back(),
        task.axes < task.input.dimensions.size() ? fmt::format(" --axes {}", task.axes) : ""));
  }
}

}  // namespace prismfft::batch
