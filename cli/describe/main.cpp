#include <fmt/core.h>

#include <cstdio>

#include "cli/describe/describe.hpp"
#include "support/output_file.hpp"

int main(int argc, char** argv) {
  if (argc != 3) {
    fmt::print(stderr, "usage: prismfft_describe MAN_PAGE BASH_COMPLETION\n");
    return 2;
  }
  const auto commands = prismfft::cli::all_commands();
  prismfft::support::write_whole_file(argv[1], prismfft::cli::man_page(commands));
  prismfft::support::write_whole_file(argv[2], prismfft::cli::bash_completion(commands));
}
