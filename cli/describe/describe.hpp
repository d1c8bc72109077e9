// The files that describe the program, made from its option tables while it is built.
#pragma once

#include <span>
#include <string>

#include "cli/command.hpp"

namespace prismfft::cli {

std::string man_page(std::span<const Command> commands);
std::string bash_completion(std::span<const Command> commands);

}  // namespace prismfft::cli
