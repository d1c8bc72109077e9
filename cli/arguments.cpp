#include "cli/arguments.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <boost/program_options/errors.hpp>
#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>
#include <charconv>
#include <stdexcept>

#include "support/text.hpp"

namespace prismfft::cli {
namespace {

namespace po = boost::program_options;

po::parsed_options parse_words(const Command& command, std::span<const std::string> words,
                               const po::options_description& known) {
  try {
    // No abbreviations, which a later option could make ambiguous, and no short options, so that
    // a negative number is a value.
    const int style = po::command_line_style::allow_long |
                      po::command_line_style::long_allow_adjacent |
                      po::command_line_style::long_allow_next;
    return po::command_line_parser(std::vector<std::string>(words.begin(), words.end()))
        .options(known)
        .style(style)
        .run();
  } catch (const po::unknown_option& error) {
    std::vector<std::string> names;
    names.reserve(command.options.size() + 1);
    for (const Option& option : command.options) names.push_back("--" + option.name);
    names.emplace_back("--help");
    throw std::invalid_argument(fmt::format("{} has no option '{}'; choose from {}", command.name,
                                            error.get_option_name(), support::joined(names)));
  } catch (const po::error& error) {
    throw std::invalid_argument(error.what());
  }
}

std::string checked_choice(const Option& option, const std::string& value) {
  if (option.choices.empty()) return value;
  for (const std::string& choice : option.choices) {
    if (support::lower_case(choice) == support::lower_case(value)) return choice;
  }
  throw std::invalid_argument(fmt::format("--{} cannot be '{}'; choose from {}", option.name, value,
                                          support::joined(option.choices)));
}

void check_operand_count(const Command& command, const std::vector<std::string>& given) {
  const std::string& usage = command.operands;
  const auto named = usage.empty() ? 0 : std::ranges::count(usage, ' ') + 1;
  const auto least = named - std::ranges::count(usage, '[');
  if (std::ssize(given) < least) {
    throw std::invalid_argument(fmt::format("{} needs {}, as in: {}", command.name, usage,
                                            command.example.substr(0, command.example.find('\n'))));
  }
  if (std::ssize(given) > named && usage.find("...") == std::string::npos) {
    throw std::invalid_argument(fmt::format("{} takes {}, so '{}' is one word too many",
                                            command.name, usage.empty() ? "only options" : usage,
                                            given[static_cast<std::size_t>(named)]));
  }
}

template <typename Number>
Number number_in_range(const std::string& option, const std::string& text, Number least,
                       Number most, std::string_view kind) {
  Number value{};
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  const bool in_range = value >= least && value <= most;
  if (error != std::errc() || stop != end || !in_range) {
    throw std::invalid_argument(
        fmt::format("--{} needs {} from {} to {}, not '{}'", option, kind, least, most, text));
  }
  return value;
}

}  // namespace

Arguments::Arguments(const Command& command, std::span<const std::string> words) {
  po::options_description known;
  for (const Option& option : command.options) {
    if (option.value_name.empty()) {
      known.add_options()(option.name.c_str(), "");
    } else {
      known.add_options()(option.name.c_str(), po::value<std::string>(), "");
    }
  }
  for (const po::option& word : parse_words(command, words, known).options) {
    if (word.position_key >= 0) {
      operands_.push_back(word.value.at(0));
      continue;
    }
    const Option& option = *std::ranges::find(command.options, word.string_key, &Option::name);
    const std::string value = word.value.empty() ? "" : checked_choice(option, word.value[0]);
    // An unset shell variable must not pass for a file name or a default.
    if (value.empty() && !option.value_name.empty() && option.value_name != "TEXT") {
      throw std::invalid_argument(
          fmt::format("--{} needs {}, and is given an empty word", option.name, option.value_name));
    }
    if (!values_.emplace(option.name, value).second) {
      throw std::invalid_argument(fmt::format("--{} is given twice", option.name));
    }
  }
  for (const Option& option : command.options) {
    if (!option.default_value.empty()) values_.emplace(option.name, option.default_value);
  }
  check_operand_count(command, operands_);
}

bool Arguments::has(const std::string& option) const { return values_.contains(option); }

const std::string& Arguments::text(const std::string& option) const {
  const auto found = values_.find(option);
  if (found == values_.end()) throw std::invalid_argument(fmt::format("--{} is required", option));
  return found->second;
}

double Arguments::number(const std::string& option, double least, double most) const {
  return number_in_range(option, text(option), least, most, "a number");
}

std::int64_t Arguments::integer(const std::string& option, std::int64_t least,
                                std::int64_t most) const {
  return number_in_range(option, text(option), least, most, "a whole number");
}

}  // namespace prismfft::cli
