#include <algorithm>
#include <cstdint>

#include "cli/arguments.hpp"
#include "cli/command.hpp"
#include "cli/help.hpp"
#include "cli/output.hpp"
#include "fft/plan/inspect.hpp"
#include "support/sizes.hpp"

namespace prismfft::cli {
namespace {

int run_count(const Arguments& arguments, const parallel::Launch& /*launch*/) {
  const std::size_t size = support::parse_size(arguments.text("size"));
  const detail::Domain domain = detail::domain_of(from_name<DataType>(arguments.text("type")));
  std::vector<support::Record> records;
  // From the last, Bluestein, which needs the most memory: a refusal then comes before any work.
  std::vector<Algorithm> algorithms = all_of<Algorithm>();
  std::ranges::reverse(algorithms);
  for (const Algorithm algorithm : algorithms) {
    if (!accepts(algorithm, size)) continue;
    const detail::OperationCount count = detail::count_operations(algorithm, size, domain);
    records.push_back(
        {{"algorithm", std::string(name_of(algorithm))},
         {"multiplications", static_cast<std::int64_t>(count.multiplications)},
         {"additions", static_cast<std::int64_t>(count.additions)},
         {"total", static_cast<std::int64_t>(count.multiplications + count.additions)}});
  }
  std::ranges::reverse(records);
  print_records(arguments, records);
  return 0;
}

}  // namespace

Command count_command() {
  return {.name = "count",
          .summary = "Count each algorithm's real multiplications and additions exactly",
          .operands = "",
          .options = with_output_options(
              {{"size", "N", "points, such as 1000 or 2^10"},
               {"type", "T", "type of the input", "complex128", choices_of<DataType>()}}),
          .example = "prismfft count --size 1024 --type complex128",
          .run = run_count};
}

}  // namespace prismfft::cli
