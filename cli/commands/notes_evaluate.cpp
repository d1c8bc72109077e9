#include "batch/sound/notes_evaluation.hpp"
#include "cli/audio_options.hpp"
#include "cli/batch_options.hpp"
#include "cli/output.hpp"
#include "parallel/runtime/agreement.hpp"
#include "parallel/runtime/launch.hpp"

namespace prismfft::cli {
namespace {

int run_notes_evaluate(const Arguments& arguments, const parallel::Launch& launch) {
  const batch::NotesEvaluation evaluation(arguments.text("method"), a4_of(arguments),
                                          raw_format(arguments));
  parallel::agree(launch.comm(), [&] {
    if (launch.rank() != 0 || !arguments.has("out")) return;
    batch::refuse_overwriting_labels(arguments.operands(), arguments.text("out"));
  });
  BatchExtras extras;
  extras.summarise = [&](const batch::BatchResults& results) {
    for (const std::string& warning : evaluation.warnings(results)) {
      print_message(warning);
    }
    if (arguments.has("details")) return evaluation.details(results);
    return evaluation.scores(results, arguments.has("by") ? arguments.text("by") : "");
  };
  return run_batch_command(arguments, launch, evaluation.job(), extras);
}

}  // namespace

Command notes_evaluate_command() {
  return {.name = "notes-evaluate",
          .summary = "Score a method for notes, intervals and chords on labelled recordings",
          .operands = "PATH...",
          .options = with_batch_options(with_audio_options(
              {{"method", "M", "The method to score", "default",
                batch::NotesEvaluation::method_names()},
               {"by", "COLUMN", "Score each value of this label column apart, such as instrument"},
               {"details", "", "One record for each file and measure, in place of the scores"},
               a4_option()})),
          .example = "prismfft notes-evaluate labelled/ --method sieve --by instrument",
          .run = run_notes_evaluate,
          .uses_all_ranks = true};
}

}  // namespace prismfft::cli
