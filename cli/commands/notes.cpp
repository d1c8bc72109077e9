#include <stdexcept>

#include "analysis/audio/checks.hpp"
#include "analysis/pitch/methods.hpp"
#include "batch/sound/notes_job.hpp"
#include "cli/audio_options.hpp"
#include "cli/batch_options.hpp"

namespace prismfft::cli {
namespace {

void require_method_for(const Arguments& arguments, const std::string& option,
                        const std::string& method) {
  if (arguments.has(option) && arguments.text("method") != method) {
    throw std::invalid_argument("--" + option + " needs --method " + method);
  }
}

int run_notes(const Arguments& arguments, const parallel::Launch& launch) {
  require_method_for(arguments, "resolution", "square-wave");
  require_method_for(arguments, "resonators", "resonator");
  batch::NotesSettings settings{
      .track = arguments.has("track"), .tonic = tonic_of(arguments), .raw = raw_format(arguments)};
  NoteOptions& options = settings.options;
  options.method = audio::enum_named<PitchMethod>(pitch::method_names(), arguments.text("method"));
  options.a4 = a4_of(arguments);
  if (arguments.has("lowest")) options.lowest = arguments.number("lowest", 10, 10000);
  if (arguments.has("highest")) options.highest = arguments.number("highest", 10, 10000);
  if (arguments.has("resolution")) options.resolution = arguments.number("resolution", 0.01, 100);
  if (arguments.has("resonators")) {
    options.resonators = static_cast<int>(arguments.integer("resonators", 64, 100000));
  }
  return run_batch_command(arguments, launch, batch::notes_job(settings));
}

}  // namespace

Command notes_command() {
  return {.name = "notes",
          .summary = "Name the main note of each recording, and say how well it is in tune",
          .operands = "PATH...",
          .options = with_batch_options(with_audio_options(
              {{"method", "M", "How to find the pitch", "harmonic", pitch::method_names()},
               {"track", "", "Every note over time, with the interval from the one before"},
               a4_option(),
               tonic_option(),
               {"lowest", "HZ", "The lowest pitch to look for, if not the method's own"},
               {"highest", "HZ", "The highest pitch to look for"},
               {"resolution", "HZ", "square-wave: the step between lines; 1 unless given"},
               {"resonators", "N", "resonator: the size of the bank; 1024 unless given"}})),
          .example =
              "prismfft notes recordings/ --a4 442\nprismfft notes raga.flac --track --tonic 314",
          .run = run_notes,
          .uses_all_ranks = true};
}

}  // namespace prismfft::cli
