// Files are replaced only by whole ones, and never when they are also an input.
#pragma once

#include <filesystem>
#include <string_view>

namespace prismfft::support {

/// Whether the path is a device, a pipe or an open descriptor such as /dev/stdout.
bool is_stream(const std::filesystem::path& path);

/// A hidden file beside `target` that becomes it on commit(), and is removed otherwise. A target
/// that is a stream is written directly. Errors are std::runtime_error naming the target.
class OutputFile {
 public:
  explicit OutputFile(std::filesystem::path target);
  ~OutputFile();
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  /// For libraries that open the file by name. They must close it before commit().
  const std::filesystem::path& temporary_path() const { return temporary_; }
  void write(std::string_view bytes);
  void commit();

 private:
  [[noreturn]] void fail() const;

  std::filesystem::path target_;
  std::filesystem::path temporary_;
  int descriptor_ = -1;
  bool committed_ = false;
};

void write_whole_file(const std::filesystem::path& target, std::string_view bytes);

/// Throws std::invalid_argument if both paths name one file, through links too.
void refuse_overwriting(const std::filesystem::path& input, const std::filesystem::path& output);

}  // namespace prismfft::support
