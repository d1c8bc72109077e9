#include "cli/file_options.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <map>
#include <stdexcept>
#include <utility>

#include "support/output_file.hpp"

namespace prismfft::cli {

Option input_option(std::string name, std::string value_name, std::string help,
                    std::string default_value) {
  return {std::move(name), std::move(value_name), std::move(help), std::move(default_value), {},
          FileUse::read};
}

Option output_option(std::string name, std::string value_name, std::string help,
                     std::string default_value) {
  return {std::move(name), std::move(value_name), std::move(help), std::move(default_value), {},
          FileUse::written};
}

void check_output_options(const Command& command, const Arguments& arguments) {
  std::vector<std::string> inputs = arguments.operands();
  inputs.emplace_back("/dev/stdin");
  for (const Option& option : command.options) {
    if (option.file_use == FileUse::read && arguments.has(option.name)) {
      inputs.push_back(arguments.text(option.name));
    }
  }

  std::map<std::filesystem::path, std::string> option_of_output;
  for (const Option& option : command.options) {
    if (option.file_use != FileUse::written || !arguments.has(option.name)) continue;
    const std::string& output = arguments.text(option.name);
    std::error_code ignored;
    if (std::filesystem::is_directory(output, ignored)) {
      throw std::invalid_argument(
          fmt::format("--{} needs a file, and {} is a folder", option.name, output));
    }
    for (const std::string& input : inputs) support::refuse_overwriting(input, output);
    if (support::is_stream(output)) continue;
    const support::OutputFile trial(output);
    const auto [first, is_new] = option_of_output.emplace(
        std::filesystem::weakly_canonical(std::filesystem::absolute(output)), option.name);
    if (!is_new) {
      throw std::invalid_argument(
          fmt::format("--{} and --{} both name {}", first->second, option.name, output));
    }
  }
}

}  // namespace prismfft::cli
