#include <fmt/core.h>

#include <algorithm>

#include "analysis/scenic/measure.hpp"
#include "batch/scenic/raw_ratings.hpp"
#include "cli/output.hpp"
#include "io/names/file_names.hpp"
#include "support/escape.hpp"
#include "support/output_file.hpp"

namespace prismfft::cli {
namespace {

void note_on_scaling(const std::string& note) {
  fmt::print(stderr, "prismfft: {}\n", support::escape_terminal(note));
}

int run_scenic_scale(const Arguments& arguments, const parallel::Launch& /*launch*/) {
  const auto given = [&](const char* name) {
    return arguments.has(name) ? arguments.text(name) : "";
  };
  const std::string& path = arguments.operands()[0];
  const auto sheet =
      scenic::read_raw_ratings(path, given("scale"), given("baseline"), note_on_scaling);
  const auto slides = scenic::scale_ratings(sheet.ratings, sheet.scale, sheet.baseline);
  const auto rated_once = &scenic::ScaledSlide::rated_once;
  if (const auto first = std::ranges::find_if(slides, rated_once); first != slides.end()) {
    note_on_scaling(
        fmt::format("slides with only one rating in a session, too few for an SBE: {}, such as {}",
                    std::ranges::count_if(slides, rated_once), first->slide));
  }
  const auto rounded = scenic::round_to_six_decimals;
  io::NamedFiles named(std::filesystem::path(path).parent_path());
  std::vector<support::Record> records;
  for (const auto& slide : slides) {
    support::refuse_overwriting(named.find(slide.slide), given("out"));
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
