#include "cli/stored_results.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdio>

#include "cli/output.hpp"
#include "support/escape.hpp"
#include "support/text.hpp"

namespace prismfft::cli {

void protect_results(const Arguments& arguments, std::span<const std::string> paths) {
  if (arguments.has("out")) harness::refuse_replacing_results(paths, arguments.text("out"));
}

harness::LoadedRuns load_results(std::span<const std::string> paths) {
  harness::LoadedRuns loaded = harness::require_runs(paths);
  std::ranges::for_each(loaded.problems, print_fault);
  return loaded;
}

// With fputs, since a log that cannot be written must not end a sweep.
void print_fault(const std::string& message) {
  std::fputs(fmt::format("prismfft: {}\n", support::escape_terminal(message)).c_str(), stderr);
}

void print_warning(const std::string& message) { print_fault("warning: " + message); }

bool prints_table(const Arguments& arguments) {
  return record_format(arguments) == io::RecordFormat::table;
}

std::vector<std::string> listed_items(const Arguments& arguments, const std::string& option) {
  if (!arguments.has(option)) return {};
  return support::split_trimmed(arguments.text(option), ',');
}

}  // namespace prismfft::cli
