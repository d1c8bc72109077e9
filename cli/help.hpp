// Help text, made from the commands' option tables.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "cli/command.hpp"
#include "prismfft/options.hpp"

namespace prismfft::cli {

std::string program_help(std::span<const Command> commands);
std::string command_help(const Command& command);

/// "prismfft NAME OPERANDS [OPTIONS]"
std::string usage_of(const Command& command);
/// Its help, with its choices and its default.
std::string describe_option(const Option& option);

/// The names of an enumeration of the vocabulary, for Option::choices.
template <typename Enum>
std::vector<std::string> choices_of() {
  std::vector<std::string> names;
  for (const Enum value : all_of<Enum>()) names.emplace_back(name_of(value));
  return names;
}

}  // namespace prismfft::cli
