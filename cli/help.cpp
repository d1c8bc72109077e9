#include "cli/help.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "support/text.hpp"

namespace prismfft::cli {
namespace {

constexpr std::size_t kHelpWidth = 100;

using HelpRows = std::vector<std::pair<std::string, std::string>>;

/// Terms in one column and their wrapped descriptions in another.
std::string two_columns(const HelpRows& rows) {
  std::size_t indent = 0;
  for (const auto& row : rows) indent = std::max(indent, row.first.size() + 4);
  std::string text;
  for (const auto& [term, description] : rows) {
    std::string lead = "  " + term;
    for (std::string_view rest = description; !rest.empty(); lead.clear()) {
      const std::size_t room = kHelpWidth - indent;
      const std::size_t cut = rest.size() <= room ? rest.size() : rest.rfind(' ', room);
      text += fmt::format("{:{}}{}\n", lead, indent, rest.substr(0, cut));
      rest.remove_prefix(cut >= rest.size() ? rest.size() : cut + 1);
    }
  }
  return text;
}

}  // namespace

std::string describe_option(const Option& option) {
  std::string text = option.help;
  if (!option.choices.empty()) text += ": " + support::joined(option.choices);
  if (!option.default_value.empty()) text += " (default: " + option.default_value + ")";
  return text;
}

std::string usage_of(const Command& command) {
  return fmt::format("prismfft {} {}{}[OPTIONS]", command.name, command.operands,
                     command.operands.empty() ? "" : " ");
}

std::string program_help(std::span<const Command> commands) {
  HelpRows rows;
  for (const Command& command : commands) rows.emplace_back(command.name, command.summary);
  return "prismfft: which FFT should I run here, and on how many processors?\n\n"
         "Usage: prismfft COMMAND [OPTIONS]\n"
         "       prismfft COMMAND --help\n"
         "       prismfft --version\n\nCommands:\n" +
         two_columns(rows) +
         "\nExample:\n"
         "  mpirun -n 2 --bind-to none prismfft bench sweep.toml\n"
         "  prismfft select --size 4096 --type complex128\n";
}

std::string command_help(const Command& command) {
  HelpRows rows;
  for (const Option& option : command.options) {
    rows.emplace_back("--" + option.name + " " + option.value_name, describe_option(option));
  }
  rows.emplace_back("--help", "Show this text");
  std::string example = "  ";
  for (const char letter : command.example)
    example.append(letter == '\n' ? "\n  " : std::string(1, letter));
  return fmt::format("{}\n\nUsage: {}\n\nOptions:\n{}\nExample:\n{}\n", command.summary,
                     usage_of(command), two_columns(rows), example);
}

}  // namespace prismfft::cli
