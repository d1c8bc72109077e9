#include "cli/output.hpp"

#include <cstdio>
#include <filesystem>
#include <stdexcept>

#include "support/output_file.hpp"
#include "support/record_writer.hpp"

namespace prismfft::cli {
namespace {

support::RecordFormat chosen_record_format(const Arguments& arguments) {
  std::string name;
  if (arguments.has("format")) {
    name = arguments.text("format");
  } else if (arguments.has("out")) {
    name = std::filesystem::path(arguments.text("out")).extension().string().erase(0, 1);
  }
  if (name == "json") return support::RecordFormat::json;
  return name == "csv" ? support::RecordFormat::csv : support::RecordFormat::table;
}

}  // namespace

std::vector<Option> with_output_options(std::vector<Option> options) {
  options.push_back({"format",
                     "FORMAT",
                     "How to print; a table unless --out ends in .csv or .json",
                     "",
                     {"table", "csv", "json"}});
  options.push_back(output_option("out", "FILE", "Write here instead of to standard output"));
  return options;
}

void print_records(const Arguments& arguments, std::span<const support::Record> records) {
  const std::string text = support::format_records(records, chosen_record_format(arguments));
  if (arguments.has("out")) {
    support::write_whole_file(arguments.text("out"), text);
  } else if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() ||
             std::fflush(stdout) != 0) {
    throw std::runtime_error("cannot write to standard output");
  }
}

}  // namespace prismfft::cli
