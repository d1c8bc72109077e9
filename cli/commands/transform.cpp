#include <charconv>
#include <stdexcept>

#include "batch/transform/file_transform.hpp"
#include "cli/arguments.hpp"
#include "cli/audio_options.hpp"
#include "cli/command.hpp"
#include "cli/help.hpp"
#include "cli/output.hpp"
#include "fft/plan/limits.hpp"
#include "parallel/runtime/launch.hpp"
#include "support/sizes.hpp"
#include "support/text.hpp"

namespace prismfft::cli {
namespace {

std::vector<int> axes_in_list(const std::string& list) {
  std::vector<int> axes;
  for (const std::string& word : support::split_trimmed(list, ',')) {
    const char* const end = word.data() + word.size();
    const auto parsed = std::from_chars(word.data(), end, axes.emplace_back());
    if (parsed.ec != std::errc() || parsed.ptr != end) {
      throw std::invalid_argument("--axis takes whole numbers such as 0,2, not '" + list + "'");
    }
  }
  return axes;
}

std::vector<Kind> kinds_in_list(const std::string& list) {
  std::vector<Kind> kinds;
  for (const std::string& word : support::split_trimmed(list, ','))
    kinds.push_back(from_name<Kind>(word));
  return kinds;
}

int run_transform(const Arguments& arguments, const parallel::Launch& launch) {
  batch::FileTransform job = {
      .input = {.path = arguments.operands()[0], .raw = raw_format(arguments)},
      .output = arguments.operands()[1],
      .inverse = arguments.has("inverse"),
      .distribution = from_name<Distribution>(arguments.text("distribution")),
      .kinds = kinds_in_list(arguments.text("kind")),
      .norm = from_name<Norm>(arguments.text("norm"))};
  if (arguments.has("dataset")) job.input.dataset = arguments.text("dataset");
  if (arguments.has("column")) job.input.csv.column = arguments.text("column");
  job.input.csv.skipped_lines =
      static_cast<std::size_t>(arguments.integer("skip-lines", 0, 1 << 30));
  if (arguments.has("length")) job.length = support::parse_size(arguments.text("length"));
  if (arguments.has("axes")) {
    job.axes = static_cast<std::size_t>(arguments.integer("axes", 1, io::kMostAxes));
  }
  if (arguments.has("axis")) job.listed_axes = axes_in_list(arguments.text("axis"));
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
          {"inverse", "", "from a spectrum to a signal"},
          {"length", "N", "with --inverse: make a real signal whose halved axis has N points"},
          {"axes", "K", "transform only the last K axes (default: all, or each audio channel)"},
          {"axis", "LIST", "or the axes by number, such as 0,2; -1 is the last"},
          {"kind", "LIST",
           "fourier, dct1 to dct4, dst1 to dst4 or hartley; one, or one for each axis", "fourier"},
          {"norm", "NORM", "which direction is scaled, as in SciPy", "backward",
           choices_of<Norm>()},
          {"dataset", "NAME", "the array to read, if an HDF5 or .npz file has several"},
          {"column", "NAME", "the column to read, by name or from 1, if a CSV file has several"},
          {"skip-lines", "N", "lines to pass over, if it is unclear where a CSV table starts", "0"},
          {"algorithm", "A", "by default mixed-radix, or else bluestein", "",
           choices_of<Algorithm>()},
          {"mode", "M", "by default as the ranks and threads suggest", "", choices_of<Mode>()},
          {"threads", "K", "for each rank (default: 1, or all its cores in openmp mode)"},
          {"distribution", "D", "how the work is shared out", "even", choices_of<Distribution>()},
      }),
      .example =
          "prismfft transform signal.npy spectrum.npy\n"
          "prismfft transform volume.npy cosines.npy --axis 0,2 --kind dct2 --norm ortho",
      .run = run_transform,
      .uses_all_ranks = true};
}

}  // namespace prismfft::cli
