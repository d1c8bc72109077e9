#include "support/unfinished_files.hpp"

#include <unistd.h>

#include <array>
#include <atomic>
#include <climits>
#include <csignal>
#include <mutex>

namespace prismfft::support {
namespace {

/// A handler can take no lock and must meet no freed memory.
struct UnfinishedFile {
  std::atomic<pid_t> owner = 0;  ///< 0 if it is free; a child of fork() leaves its parent's alone
  std::array<char, PATH_MAX> path{};
};

// No command has more than a few outputs open at once.
std::array<UnfinishedFile, 16> unfinished_files;
std::mutex unfinished_files_mutex;

}  // namespace

void end_by_signal(int signal) {
  for (const UnfinishedFile& file : unfinished_files) {
    if (file.owner == getpid()) unlink(file.path.data());
  }
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

void remove_unfinished_files_on_signals() {
  for (const int signal :
       {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGPIPE, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU}) {
    struct sigaction before {};
    sigaction(signal, nullptr, &before);
    if (before.sa_handler == SIG_DFL) std::signal(signal, end_by_signal);
  }
  std::signal(SIGXFSZ, SIG_IGN);
}

void note_unfinished_file(const std::filesystem::path& path) {
  const std::scoped_lock lock(unfinished_files_mutex);
  for (UnfinishedFile& file : unfinished_files) {
    if (file.owner != 0 || path.native().size() >= file.path.size()) continue;
    file.path.at(path.native().copy(file.path.data(), file.path.size())) = '\0';
    file.owner = getpid();
    return;
  }
}

void forget_unfinished_file(const std::filesystem::path& path) {
  const std::scoped_lock lock(unfinished_files_mutex);
  for (UnfinishedFile& file : unfinished_files) {
    if (path.native() == file.path.data()) file.owner = 0;
  }
}

}  // namespace prismfft::support
