// The --format and --out options that every command with records shares.
#pragma once

#include <span>
#include <vector>

#include "cli/arguments.hpp"
#include "support/record.hpp"

namespace prismfft::cli {

/// `options` followed by --format and --out.
std::vector<Option> with_output_options(std::vector<Option> options);

/// Prints to standard output, or replaces the --out file by a whole one.
void print_records(const Arguments& arguments, std::span<const support::Record> records);

}  // namespace prismfft::cli
