#include "analysis/scenic/measure.hpp"
#include "analysis/scenic/raw_ratings.hpp"
#include "cli/output.hpp"
#include "support/output_file.hpp"

namespace prismfft::cli {
namespace {

int run_scenic_scale(const Arguments& arguments, const parallel::Launch& /*launch*/) {
  const auto given = [&](const char* name) {
    return arguments.has(name) ? arguments.text(name) : "";
  };
  support::refuse_overwriting(given("baseline"), given("out"));
  const auto sheet =
      scenic::read_raw_ratings(arguments.operands()[0], given("scale"), given("baseline"));
  const auto rounded = scenic::round_to_six_decimals;
  std::vector<support::Record> records;
  for (const auto& slide : scenic::scale_ratings(sheet.ratings, sheet.scale, sheet.baseline)) {
    records.push_back(
        {{"file", slide.slide},
         {"sbe", rounded(slide.sbe)},
         {"sbe_star", slide.sbe_star ? support::Value(rounded(*slide.sbe_star)) : support::Value()},
         {"mean_rating", rounded(slide.mean_rating)},
         {"ratings", static_cast<std::int64_t>(slide.ratings)},
         {"baseline", slide.baseline}});
  }
  print_records(arguments, records);
  return 0;
}

}  // namespace

Command scenic_scale_command() {
  return {"scenic-scale",
          "Turn observers' raw ratings into Scenic Beauty Estimates",
          "RATINGS.csv",
          with_output_options({
              input_option(
                  "baseline", "SLIDES",
                  "Names or patterns between commas, or a file of them; by default the slides that "
                  "every session saw"),
              {"scale", "LOW-HIGH", "The rating scale, such as 1-10; by default the range used"},
          }),
          "prismfft scenic-scale raw.csv --baseline 'baseline/*' --out sbe.csv",
          run_scenic_scale};
}

}  // namespace prismfft::cli
