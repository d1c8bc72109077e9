// A signal that ends the program runs no destructor, so the hidden files of outputs are listed
// here.
#pragma once

#include <filesystem>

namespace prismfft::support {

/// For a program's main(). A signal that is ignored or handled stays so, and a write past the limit
/// on a file's size fails like any other.
void remove_unfinished_files_on_signals();

/// For a signal handler: removes the files, and lets the signal end the process.
void end_by_signal(int signal);

void note_unfinished_file(const std::filesystem::path& path);
void forget_unfinished_file(const std::filesystem::path& path);

}  // namespace prismfft::support
