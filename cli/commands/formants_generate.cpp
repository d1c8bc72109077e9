#include <limits>

#include "batch/formants/formants_job.hpp"
#include "cli/output.hpp"

namespace prismfft::cli {
namespace {

int run_formants_generate(const Arguments& arguments, const parallel::Launch&) {
  const auto limit = [&](const std::string& exact, const std::string& bound, double least) {
    return arguments.number(arguments.has(exact) ? exact : bound, least, 1e9);
  };
  const formants::SyntheticTracks made = formants::generate_tracks({
      .tracks = static_cast<std::size_t>(arguments.integer("tracks", 1, 1000)),
      .frames = static_cast<std::size_t>(arguments.integer("frames", 2, 1000000)),
      .hop = arguments.number("hop", 1e-6, 1e6),
      .min_frequency = limit("frequency", "min-frequency", 1e-3),
      .max_frequency = limit("frequency", "max-frequency", 1e-3),
      .min_slope = limit("slope", "min-slope", -1e9),
      .max_slope = limit("slope", "max-slope", -1e9),
      .axis = arguments.text("axis") == "log" ? formants::Axis::log : formants::Axis::linear,
      .nyquist = arguments.number("max-frequency", 1, 1e9),
      .noise = arguments.number("noise", 0, 99.9) / 100,
      .missing = arguments.number("missing", 0, 100) / 100,
      .jitter = arguments.number("jitter", 0, 10) / 100,
      .seed = static_cast<std::uint64_t>(
          arguments.integer("seed", 0, std::numeric_limits<std::int64_t>::max())),
  });
  std::vector<support::Record> records;
  if (arguments.has("truth")) {
    for (const auto& track : made.tracks) records.push_back(batch::trajectory_record(track));
  } else {
    for (const auto& point : made.points) {
      records.push_back({{"time", point.time}, {"frequency", point.frequency}});
    }
  }
  print_records(arguments, records);
  return 0;
}

}  // namespace

Command formants_generate_command() {
  return {
      "formants-generate",
      "Make the points of synthetic tracks, to try `formants` on",
      "",
      with_output_options({
          {"tracks", "N", "Number of tracks", "1"},
          {"frames", "N", "Number of frames", "50"},
          {"hop", "SECONDS", "Time from one frame to the next", "0.03"},
          {"frequency", "HZ", "Starting frequency; random if not given"},
          {"slope", "SLOPE", "In octaves/s, or Hz/s on the linear axis; random if not given"},
          {"min-frequency", "HZ", "Least random starting frequency", "50"},
          {"max-frequency", "HZ", "Greatest frequency of any track or noise", "22050"},
          {"min-slope", "SLOPE", "Least random slope", "-0.5"},
          {"max-slope", "SLOPE", "Greatest random slope", "0"},
          {"axis", "NAME", "Frequency axis on which tracks are straight", "log", {"log", "linear"}},
          {"noise", "PERCENT", "Share of all points that are random", "0"},
          {"missing", "PERCENT", "Share of the tracks' points that are left out", "0"},
          {"jitter", "PERCENT", "Standard deviation of the tracks' points", "0"},
          {"seed", "N", "Seed of the random numbers", "1"},
          {"truth", "", "Print the tracks in place of their points"},
      }),
      "prismfft formants-generate --tracks 60 --noise 40 --format csv --out points.csv",
      run_formants_generate};
}

}  // namespace prismfft::cli
