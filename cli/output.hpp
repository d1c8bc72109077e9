// The --format and --out options that every command with records shares.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "cli/arguments.hpp"
#include "io/records/record_writer.hpp"

namespace prismfft::cli {

/// `options` followed by --format and --out.
std::vector<Option> with_output_options(std::vector<Option> options);

/// What --format names, or else the ending of --out, in lower case and without its dot.
std::string format_name(const Arguments& arguments);
/// A table, unless format_name() is "csv" or "json".
io::RecordFormat record_format(const Arguments& arguments);

/// Prints to standard output, or replaces the --out file by a whole one. `columns` come first.
void print_records(const Arguments& arguments, const io::RecordSource& records,
                   std::vector<std::string> columns = {});
void print_records(const Arguments& arguments, std::span<const support::Record> records);

/// To standard error, after the program's name and with control characters shown.
void print_message(std::string_view message);

}  // namespace prismfft::cli
