#include <optional>

#include "analysis/scenic/fit.hpp"
#include "analysis/scenic/measure.hpp"
#include "batch/scenic/raw_ratings.hpp"
#include "batch/scenic/scenic_job.hpp"
#include "batch/scenic/scenic_ratings.hpp"
#include "cli/batch_options.hpp"
#include "cli/batch_progress.hpp"
#include "io/records/record_writer.hpp"
#include "parallel/runtime/agreement.hpp"
#include "parallel/runtime/launch.hpp"
#include "support/output_file.hpp"

namespace prismfft::cli {
namespace {

scenic::FitMethod fit_method_named(const std::string& name) {
  if (name == "ridge") return scenic::FitMethod::ridge;
  if (name == "signed-ridge") return scenic::FitMethod::signed_ridge;
  return name == "network" ? scenic::FitMethod::network : scenic::FitMethod::automatic;
}

void fit_and_print(const Arguments& arguments, const scenic::Dataset& data,
                   std::optional<scenic::RatingScale> scale) {
  const std::string& asked = arguments.text("method");
  const scenic::Fit fit = scenic::fit_model(data, fit_method_named(asked), scale);
  const std::string chosen = fit.model.units.empty() ? "ridge" : "network";
  support::write_whole_file(arguments.text("out"), scenic::model_as_json(fit.model));

  const auto rounded = scenic::round_to_six_decimals;
  const support::Record record{
      {"cross_validated_r", rounded(fit.r)},        {"rmse", rounded(fit.rmse)},
      {"method", asked == "auto" ? chosen : asked}, {"ridge_r", rounded(fit.ridge_r)},
      {"network_r", rounded(fit.network_r)},        {"images", std::ssize(data.samples)},
      {"features", std::ssize(data.names)},         {"validation", fit.validation}};
  io::write_standard_output(
      io::format_records({&record, 1}, io::record_format_named(arguments.text("format"))));
}

int run_scenic_fit(const Arguments& arguments, const parallel::Launch& launch) {
  BatchProgressPrinter printer("scenic-fit");
  auto options = spreading_options(arguments, launch, printer);
  options.outputs = {arguments.text("out")};
  const auto given = [&](const char* name) {
    return arguments.has(name) ? arguments.text(name) : "";
  };
  std::optional<scenic::RatingScale> scale;
  if (arguments.has("scale")) scale = scenic::parse_rating_scale(arguments.text("scale"));
  std::optional<batch::RatedPictures> rated;
  parallel::agree(launch.comm(), [&] {
    if (launch.rank() != 0) return;
    rated.emplace(arguments.operands(), given("features"), given("group"), arguments.text("out"),
                  options.on_warning);
  });

  const auto pictures = rated ? rated->pictures() : std::vector<std::string>();
  batch::BatchResults analysed;
  if (parallel::first_rank_where(launch.comm(), !pictures.empty()) == 0) {
    analysed = batch::run_batch(launch.comm(), batch::scenic_job({}), pictures, options);
  }
  parallel::agree(launch.comm(), [&] {
    if (rated) fit_and_print(arguments, rated->dataset(analysed), scale);
  });
  return analysed.totals().failed > 0 ? 1 : 0;
}

}  // namespace

Command scenic_fit_command() {
  return {
      "scenic-fit",
      "Fit a scenic model to ratings in a CSV file, or in the pictures' comments",
      "RATINGS.csv|PATH...",
      with_spreading_options({
          output_option("out", "MODEL", "Where to write the model (required)"),
          {"method",
           "M",
           "The kind of model",
           "auto",
           {"auto", "ridge", "signed-ridge", "network"}},
          {"scale", "LOW-HIGH", "The ratings that score 0 and 1; by default the range used"},
          {"features", "LIST", "Fit only these features, named between commas"},
          {"group", "COLUMN", "Validate on whole groups, such as plots, that the fit has not seen"},
          {"format", "FORMAT", "How to print the validation", "table", {"table", "csv", "json"}},
      }),
      "prismfft scenic-fit ratings.csv --out model.json",
      run_scenic_fit,
      true};
}

}  // namespace prismfft::cli
