#include "cli/output.hpp"

#include <algorithm>
#include <cstdio>
#include <optional>
#include <utility>

#include "support/escape.hpp"
#include "support/output_file.hpp"
#include "support/text.hpp"

namespace prismfft::cli {

std::vector<Option> with_output_options(std::vector<Option> options) {
  options.push_back({"format",
                     "FORMAT",
                     "How to print; a table unless --out ends in .csv or .json",
                     "",
                     {"table", "csv", "json"}});
  options.push_back(output_option("out", "FILE", "Write here instead of to standard output"));
  return options;
}

std::string format_name(const Arguments& arguments) {
  if (arguments.has("format")) return arguments.text("format");
  if (!arguments.has("out")) return "table";
  return support::lower_case_extension(arguments.text("out")).erase(0, 1);
}

io::RecordFormat record_format(const Arguments& arguments) {
  return io::record_format_named(format_name(arguments));
}

void print_records(const Arguments& arguments, const io::RecordSource& records,
                   std::vector<std::string> columns) {
  constexpr std::size_t kBytesPerWrite = 1 << 16;
  std::optional<support::OutputFile> file;
  if (arguments.has("out")) file.emplace(arguments.text("out"));
  std::string pending;
  const auto flush = [&] {
    if (file) {
      file->write(pending);
    } else {
      io::write_standard_output(pending);
    }
    pending.clear();
  };
  io::write_records(records, record_format(arguments), std::move(columns),
                    [&](std::string_view text) {
                      pending += text;
                      if (pending.size() >= kBytesPerWrite) flush();
                    });
  flush();
  if (file) file->commit();
}

void print_records(const Arguments& arguments, std::span<const support::Record> records) {
  print_records(arguments, [&](const auto& visit) { std::ranges::for_each(records, visit); });
}

void print_message(std::string_view message) {
  std::string text = "prismfft: ";
  for (std::size_t start = 0; start <= message.size();) {
    const std::size_t end = std::min(message.find('\n', start), message.size());
    text += support::escape_terminal(message.substr(start, end - start)) + '\n';
    start = end + 1;
  }
  std::fputs(text.c_str(), stderr);
}

}  // namespace prismfft::cli
