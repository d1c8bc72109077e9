#include "analysis/audio/checks.hpp"
#include "analysis/chords/methods.hpp"
#include "batch/sound/chords_job.hpp"
#include "cli/audio_options.hpp"
#include "cli/batch_options.hpp"

namespace prismfft::cli {
namespace {

int run_chords(const Arguments& arguments, const parallel::Launch& launch) {
  const ChordOptions options{
      audio::enum_named<ChordMethod>(chords::method_names(), arguments.text("method")),
      a4_of(arguments)};
  return run_batch_command(
      arguments, launch,
      batch::chords_job({options, arguments.has("track"), raw_format(arguments)}));
}

}  // namespace

Command chords_command() {
  return {.name = "chords",
          .summary = "Name the main interval or chord of each recording",
          .operands = "PATH...",
          .options = with_batch_options(with_audio_options(
              {{"method", "M", "How to find the notes", "network", chords::method_names()},
               {"track", "", "Every chord over time"},
               a4_option()})),
          .example = "prismfft chords strums/\nprismfft chords song.mp3 --track",
          .run = run_chords,
          .uses_all_ranks = true};
}

}  // namespace prismfft::cli
