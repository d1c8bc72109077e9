#include "batch/transform/file_transform.hpp"
#include "cli/arguments.hpp"
#include "cli/audio_options.hpp"
#include "cli/command.hpp"
#include "cli/help.hpp"
#include "cli/output.hpp"
#include "fft/plan/limits.hpp"
#include "parallel/runtime/launch.hpp"
#include "support/sizes.hpp"

namespace prismfft::cli {
namespace {

int run_transform(const Arguments& arguments, const parallel::Launch& launch) {
  batch::FileTransform job = {
      .input = {.path = arguments.operands()[0], .raw = raw_format(arguments)},
      .output = arguments.operands()[1],
      .inverse = arguments.has("inverse"),
      .distribution = from_name<Distribution>(arguments.text("distribution"))};
  if (arguments.has("dataset")) job.input.dataset = arguments.text("dataset");
  if (arguments.has("column")) job.input.csv.column = arguments.text("column");
  job.input.csv.skipped_lines =
      static_cast<std::size_t>(arguments.integer("skip-lines", 0, 1 << 30));
  if (arguments.has("length")) job.length = support::parse_size(arguments.text("length"));
  if (arguments.has("axes")) job.axes = static_cast<std::size_t>(arguments.integer("axes", 1, 3));
  if (arguments.has("algorithm")) job.algorithm = from_name<Algorithm>(arguments.text("algorithm"));
  if (arguments.has("mode")) job.mode = from_name<Mode>(arguments.text("mode"));
  if (arguments.has("threads")) {
    job.threads = static_cast<int>(arguments.integer("threads", 1, detail::kMaxThreads));
  }
  batch::transform_file(launch.comm(), job, print_message);
  return 0;
}

}  // namespace

Command transform_command() {
  return {
      .name = "transform",
      .summary = "Transform a NumPy, HDF5, CSV or audio file into a .npy, .h5 or .csv file",
      .operands = "IN OUT",
      .options = with_audio_options({
          {"inverse", "", "from a spectrum to a signal, scaled by 1/N"},
          {"length", "N", "with --inverse: make a real signal whose last axis has N points"},
          {"axes", "K", "transform only the last K axes (default: all, or each audio channel)"},
          {"dataset", "NAME", "the array to read, if an HDF5 or .npz file has several"},
          {"column", "NAME", "the column to read, by name or from 1, if a CSV file has several"},
          {"skip-lines", "N", "lines to pass over, if it is unclear where a CSV table starts", "0"},
          {"algorithm", "A", "by default mixed-radix, or else bluestein", "",
           choices_of<Algorithm>()},
          {"mode", "M", "by default as the ranks and threads suggest", "", choices_of<Mode>()},
          {"threads", "K", "for each rank (default: 1, or all its cores in openmp mode)"},
          {"distribution", "D", "how the work is shared out", "even", choices_of<Distribution>()},
      }),
      .example = "prismfft transform signal.npy spectrum.npy",
      .run = run_transform,
      .uses_all_ranks = true};
}

}  // namespace prismfft::cli
