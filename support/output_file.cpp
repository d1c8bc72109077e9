#include "support/output_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <random>
#include <stdexcept>
#include <system_error>
#include <utility>

#include "support/unfinished_files.hpp"

namespace prismfft::support {

bool is_stream(const std::filesystem::path& path) {
  const std::string& name = path.native();
  std::error_code ignored;
  // A descriptor's name may lead to a regular file, which the shell opened and may append to.
  return name == "/dev/stdout" || name == "/dev/stderr" || name.starts_with("/dev/fd/") ||
         name.starts_with("/proc/self/fd/") || std::filesystem::is_other(path, ignored);
}

OutputFile::OutputFile(std::filesystem::path target) : target_(std::move(target)) {
  std::error_code ignored;
  const auto status = std::filesystem::status(target_, ignored);
  if (is_stream(target_) || std::filesystem::is_directory(status)) {
    temporary_ = target_;
    descriptor_ = open(target_.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
  } else {
    // A rename would replace a file that its owner has made read-only.
    if (std::filesystem::exists(status) && access(target_.c_str(), W_OK) != 0) fail();
    // Through a symbolic link, the file is replaced and the link is kept.
    if (std::filesystem::is_symlink(target_, ignored) && std::filesystem::exists(status)) {
      target_ = std::filesystem::canonical(target_);
    }
    temporary_ = target_.parent_path() /
                 fmt::format(".prismfft-{}-{:08x}.part", getpid(), std::random_device()());
    note_unfinished_file(temporary_);
    descriptor_ = open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor_ < 0) forget_unfinished_file(temporary_);
    if (descriptor_ >= 0 && std::filesystem::exists(status)) {
      std::filesystem::permissions(
          temporary_, status.permissions() | std::filesystem::perms::owner_write, ignored);
    }
  }
  if (descriptor_ < 0) fail();
}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0) close(descriptor_);
  if (!committed_ && temporary_ != target_) unlink(temporary_.c_str());
  forget_unfinished_file(temporary_);
}

void OutputFile::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) fail();
    if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
  }
}

void OutputFile::commit() {
  const bool replaces = temporary_ != target_;
  if (replaces && fsync(descriptor_) != 0) fail();
  if (close(std::exchange(descriptor_, -1)) != 0) fail();
  if (replaces && ::rename(temporary_.c_str(), target_.c_str()) != 0) fail();
  committed_ = true;
}

void OutputFile::fail() const {
  const std::string reason = std::generic_category().message(errno);
  throw std::runtime_error(fmt::format("cannot write {}: {}", target_.string(), reason));
}

void write_whole_file(const std::filesystem::path& target, std::string_view bytes) {
  OutputFile file(target);
  file.write(bytes);
  file.commit();
}

void refuse_overwriting(const std::filesystem::path& input, const std::filesystem::path& output) {
  std::error_code missing;
  if (std::filesystem::is_regular_file(input, missing) &&
      std::filesystem::equivalent(input, output, missing)) {
    throw std::invalid_argument(fmt::format("the output {} is the input {}; choose another name",
                                            output.string(), input.string()));
  }
}

}  // namespace prismfft::support
