#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <new>
#include <stdexcept>
#include <system_error>

#include "cli/arguments.hpp"
#include "cli/file_options.hpp"
#include "cli/help.hpp"
#include "cli/output.hpp"
#include "parallel/runtime/agreement.hpp"
#include "parallel/runtime/launch.hpp"
#include "parallel/runtime/messages.hpp"
#include "support/text.hpp"
#include "support/unfinished_files.hpp"

namespace prismfft::cli {
namespace {

const Command& command_named(const std::vector<Command>& commands, const std::string& name) {
  const auto found = std::ranges::find(commands, name, &Command::name);
  if (found != commands.end()) return *found;
  std::vector<std::string> names;
  names.reserve(commands.size());
  for (const Command& command : commands) names.push_back(command.name);
  throw std::invalid_argument(
      fmt::format("unknown command '{}'; choose from {}", name, support::joined(names)));
}

void require_same_invocation(std::span<const std::string> words, const parallel::Launch& launch) {
  std::string line;
  for (const std::string& word : words) line += (line.empty() ? "" : " ") + word;
  parallel::require_same(launch.comm(), "the program's version", PRISMFFT_VERSION);
  parallel::require_same(launch.comm(), "the arguments", line);
  parallel::require_same_message_limit(launch.comm());
}

int dispatch_words(std::span<const std::string> words, const parallel::Launch& launch) {
  const std::vector<Command> commands = all_commands();
  const auto answer = [&](const std::string& text) {
    if (launch.rank() == 0) fmt::print("{}", text);
    return 0;
  };
  if (words.empty()) {
    if (launch.rank() == 0) fmt::print(stderr, "{}", program_help(commands));
    return 2;
  }
  if (words[0] == "--help" || words[0] == "-h") return answer(program_help(commands));
  if (words[0] == "--version") return answer("prismfft " PRISMFFT_VERSION "\n");
  const Command& command = command_named(commands, words[0]);
  if (std::ranges::count(words, "--help") + std::ranges::count(words, "-h") > 0) {
    return answer(command_help(command));
  }
  launch.require_one_job();
  const Arguments arguments(command, words.subspan(1));
  parallel::agree(launch.comm(), [&] {
    if (launch.rank() == 0) check_output_options(command, arguments);
  });
  return command.uses_all_ranks || launch.rank() == 0 ? command.run(arguments, launch) : 0;
}

}  // namespace
}  // namespace prismfft::cli

int main(int argc, char** argv) {
  const prismfft::parallel::Launch launch;
  prismfft::support::remove_unfinished_files_on_signals();
  int status = 0;
  std::string failure;
  try {
    const std::vector<std::string> words(argv + 1, argv + argc);
    prismfft::cli::require_same_invocation(words, launch);
    status = prismfft::cli::dispatch_words(words, launch);
    if (std::fflush(stdout) != 0) {
      throw std::system_error(errno, std::generic_category(), "cannot write to standard output");
    }
    if (std::ferror(stdout) != 0) throw std::runtime_error("cannot write to standard output");
  } catch (const std::bad_alloc&) {
    status = 1;
    failure = "out of memory";
  } catch (const std::exception& error) {
    status = dynamic_cast<const std::invalid_argument*>(&error) != nullptr ? 2 : 1;
    failure = error.what();
  }
  return launch.finish(status, failure, prismfft::cli::print_message);
}
