#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include "cli/output.hpp"
#include "cli/stored_results.hpp"
#include "harness/selector/listing.hpp"
#include "harness/selector/reasons.hpp"
#include "harness/store/problem_key.hpp"
#include "support/sizes.hpp"
#include "support/text.hpp"

namespace prismfft::cli {
namespace {

constexpr Goal kSelectGoals[] = {Goal::time, Goal::memory, Goal::operations, Goal::accuracy,
                                 Goal::code_size};

template <typename Parse>
auto parsed_select_option(const std::string& option, const std::string& text, Parse parse) {
  try {
    return parse(text);
  } catch (const std::invalid_argument& error) {
    throw std::invalid_argument(fmt::format("--{}: {}", option, error.what()));
  }
}

Query select_query(const Arguments& arguments) {
  constexpr std::int64_t kMostProcessors = 1'000'000;
  Query query{.threads = static_cast<int>(arguments.integer("threads", 1, kMostProcessors)),
              .ranks = static_cast<int>(arguments.integer("ranks", 1, kMostProcessors))};
  query.inverse = arguments.has("inverse");
  for (const Goal goal : kSelectGoals) {
    if (harness::selection::goal_name(goal) == arguments.text("goal")) query.goal = goal;
  }
  if (arguments.has("max-error")) query.max_error = arguments.number("max-error", 0, 1);
  if (arguments.has("max-memory")) {
    query.max_memory =
        parsed_select_option("max-memory", arguments.text("max-memory"), support::parse_bytes);
  }
  return query;
}

std::vector<std::vector<std::size_t>> parse_select_shapes(const std::string& text) {
  std::vector<std::vector<std::size_t>> shapes;
  const std::vector<std::string> lengths = support::split_trimmed(support::lower_case(text), 'x');
  if (lengths.size() == 1) {
    for (const std::size_t size : support::parse_sizes(text)) shapes.push_back({size});
    return shapes;
  }
  shapes.emplace_back();
  for (const std::string& length : lengths) shapes.back().push_back(support::parse_size(length));
  return shapes;
}

std::vector<Problem> select_problems(const Arguments& arguments) {
  const auto parsed = [&](const char* option, const char* usual, auto parse) {
    return parsed_select_option(option, arguments.has(option) ? arguments.text(option) : usual,
                                parse);
  };
  arguments.text("size");  // throws if it is missing
  Problem problem{.axes = parsed("axis", "all", harness::parse_axes),
                  .type = parsed_select_option("type", arguments.text("type"), from_name<DataType>),
                  .kind = parsed("kind", "fourier", from_name<Kind>)};
  const std::size_t batch = parsed("batch", "1", support::parse_size);
  std::vector<Problem> problems;
  for (const std::string& item : listed_items(arguments, "size")) {
    for (const auto& shape : parsed_select_option("size", item, parse_select_shapes)) {
      problem.shape = shape;
      problems.push_back(harness::batched(problem, batch));
    }
    if (problems.size() > support::kMaxRangeLength) {
      throw std::invalid_argument(fmt::format(
          "--size: more than the limit of {} sizes; ask in parts", support::kMaxRangeLength));
    }
  }
  return problems;
}

int run_select(const Arguments& arguments, const parallel::Launch&) {
  harness::selection::ListingRequest request{.results = arguments.text("results"),
                                             .query = select_query(arguments),
                                             .explain = arguments.has("explain"),
                                             .brief = prints_table(arguments)};
  for (const char* option : {"size", "type", "tune", "axis", "batch", "kind", "inverse"}) {
    if (request.problems.empty() && arguments.has(option))
      request.problems = select_problems(arguments);
  }
  if (arguments.has("tune")) request.tuning_seconds = arguments.number("tune", 0.001, 86400);
  protect_results(arguments, {&arguments.text("results"), 1});

  const harness::selection::Listing listing = harness::selection::list_choices(request);
  std::ranges::for_each(listing.bad_files, print_fault);
  std::ranges::for_each(listing.warnings, print_warning);
  print_records(arguments, listing.records);
  if (!listing.summary.empty()) fmt::print(stderr, "\n{}\n", listing.summary);
  return listing.bad_files.empty() ? 0 : 1;
}

}  // namespace

Command select_command() {
  std::vector<std::string> goals;
  for (const Goal goal : kSelectGoals) goals.emplace_back(harness::selection::goal_name(goal));
  return {.name = "select",
          .summary = "Pick the best way to run a transform here, from stored results",
          .operands = "",
          .options = with_output_options(
              {{"size", "N",
                "Points, such as 1000 or 2^16, or a shape such as 128x128x128. A list such as "
                "1000,2^10..2^14 gives each size's pick; with no size and type, so does every "
                "problem that was measured"},
               {"type", "TYPE", "float32 or float64 (real input), complex64 or complex128"},
               {"axis", "AXES", "The axes to transform, such as 0,2, in place of all"},
               {"batch", "B", "Arrays of that size in one call, in place of one"},
               {"kind", "KIND", "dct1 to dct4, dst1 to dst4 or hartley, in place of fourier"},
               {"inverse", "", "Pick for the inverse transform"},
               input_option("results", "DIR", "A folder of result files, or one file", "results"),
               {"threads", "K", "The most threads on each rank", "1"},
               {"ranks", "P", "The most MPI ranks", "1"},
               {"goal", "GOAL", "What to make least", "time", goals},
               {"max-memory", "BYTES", "The most plan and scratch memory on a rank, such as 64MiB"},
               {"max-error", "E", "The largest relative L2 error"},
               {"tune", "SECONDS", "First time the candidates for this long, and keep the results"},
               {"explain", "", "Show every candidate, its evidence and why it lost"}}),
          .example = "prismfft select --size 2^16 --type complex128 --threads 2 --explain",
          .run = run_select};
}

}  // namespace prismfft::cli
