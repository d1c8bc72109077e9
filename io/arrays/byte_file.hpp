#pragma once

#include <cstddef>
#include <filesystem>
#include <fstream>
#include <span>
#include <string>

namespace prismfft::io {

/// A regular file that is read at any offset. Errors are std::runtime_error and start with its
/// path.
class ByteFile {
 public:
  explicit ByteFile(const std::filesystem::path& path);

  const std::string& name() const { return name_; }
  std::size_t size() const { return size_; }
  void read(std::size_t offset, std::span<std::byte> into);
  std::string read(std::size_t offset, std::size_t count);
  [[noreturn]] void refuse(const std::string& reason) const;

 private:
  std::string name_;
  std::ifstream stream_;
  std::size_t size_ = 0;
};

}  // namespace prismfft::io
