// What the commands that read stored results share.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "cli/arguments.hpp"
#include "harness/store/reader.hpp"

namespace prismfft::cli {

/// Throws std::invalid_argument if --out could replace one of these results, or pass for one.
void protect_results(const Arguments& arguments, std::span<const std::string> paths);

/// Loads the paths and names each bad file on standard error.
harness::LoadedRuns load_results(std::span<const std::string> paths);

/// For a fault that the command goes on after, and that makes its exit status 1.
void print_fault(const std::string& message);
void print_warning(const std::string& message);

/// Whether print_records() will print a table, where width matters.
bool prints_table(const Arguments& arguments);

/// The items of an option such as "a,b,c"; none if it was not given.
std::vector<std::string> listed_items(const Arguments& arguments, const std::string& option);

}  // namespace prismfft::cli
