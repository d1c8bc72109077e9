#include "batch/scenic/scenic_gallery.hpp"
#include "batch/scenic/scenic_job.hpp"
#include "batch/scenic/scenic_summary.hpp"
#include "cli/batch_options.hpp"
#include "parallel/runtime/agreement.hpp"
#include "parallel/runtime/launch.hpp"
#include "parallel/runtime/messages.hpp"

namespace prismfft::cli {
namespace {

// Rank 0 reads it for all, since the other nodes may not see the file.
scenic::Model shared_scenic_model(const Arguments& arguments, const parallel::Launch& launch) {
  const std::string& path = arguments.text("model");
  std::string text;
  parallel::agree(launch.comm(), [&] {
    if (launch.rank() == 0) text = scenic::model_as_json(scenic::read_model(path));
  });
  return scenic::parse_model(parallel::broadcast_bytes(launch.comm(), text), path);
}

int run_scenic(const Arguments& arguments, const parallel::Launch& launch) {
  batch::ScenicSettings settings;
  BatchExtras extras;
  if (arguments.has("model")) settings.model = shared_scenic_model(arguments, launch);
  if (arguments.has("images")) {
    settings.image_folder = arguments.text("images");
    extras.made = batch::scenic_images(settings.image_folder);
  }
  if (arguments.has("gallery")) {
    settings.figures = true;
    extras.outputs.push_back(arguments.text("gallery"));
    extras.after = [&](const auto& results) {
      batch::write_scenic_gallery(arguments.text("gallery"), results);
    };
  }
  if (arguments.has("summary")) {
    extras.summarise = [keys = batch::parse_summary_keys(arguments.text("summary"))](
                           const auto& results) { return batch::summarise_scenery(results, keys); };
  }
  return run_batch_command(arguments, launch, batch::scenic_job(settings), extras);
}

}  // namespace

Command scenic_command() {
  return {
      "scenic",
      "Score the scenic beauty of photographs from 0 to 1",
      "PATH...",
      with_batch_options({
          input_option("model", "FILE",
                       "Score with a model from scenic-fit instead of the built-in one"),
          {"summary", "KEYS", "Print means by block, plot or season, or by several: block,season"},
          {"images", "DIR", "Save each picture's grey, edge and traced-line images here"},
          output_option("gallery", "FILE",
                        "Also write an HTML page with the pictures and their plots"),
      }),
      "mpirun -n 16 prismfft scenic forest/ --format csv --out scores.csv",
      run_scenic,
      true};
}

}  // namespace prismfft::cli
