// The checks that every command's output files pass before any work is spent.
#pragma once

#include "cli/arguments.hpp"

namespace prismfft::cli {

/// Throws unless each file that an output option names can be written, and is neither an operand,
/// standard input, the file of an input option, nor that of another output option. A command that
/// finds more inputs, as in a folder, checks those itself.
void check_output_options(const Command& command, const Arguments& arguments);

}  // namespace prismfft::cli
