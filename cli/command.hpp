// A subcommand is a table of options and a function. Each lives in commands/<name>.cpp, which
// defines `Command <name>_command()`; the build lists those files to make all_commands().
#pragma once

#include <string>
#include <vector>

namespace prismfft::parallel {
class Launch;
}

namespace prismfft::cli {

class Arguments;

/// What a command does with the file that an option names.
enum class FileUse { none, read, written };

struct Option {
  std::string name;        ///< without the dashes
  std::string value_name;  ///< such as "N" or "FILE"; empty for a flag
  std::string help;
  std::string default_value{};
  std::vector<std::string> choices{};  ///< if given, the only values allowed
  FileUse file_use = FileUse::none;
};

/// Options that name a file. Before a command runs, each written one is checked against the
/// operands, the files that it reads and the others that it writes.
Option input_option(std::string name, std::string value_name, std::string help,
                    std::string default_value = "");
Option output_option(std::string name, std::string value_name, std::string help,
                     std::string default_value = "");

struct Command {
  std::string name;
  std::string summary;
  /// As shown in the usage line, which also sets how many are allowed: "", "IN OUT", "PATH...",
  /// "[FILE]".
  std::string operands;
  std::vector<Option> options;
  std::string example;
  /// Returns the exit status. std::invalid_argument is wrong usage (2); any other exception is 1.
  int (*run)(const Arguments& arguments, const parallel::Launch& launch);
  /// Under mpirun, `run` is called on every rank if this is set, and on rank 0 alone if not.
  bool uses_all_ranks = false;
};

std::vector<Command> all_commands();

}  // namespace prismfft::cli
