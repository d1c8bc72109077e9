#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <span>
#include <string>

namespace prismfft::io {

/// Bytes that are read at any offset. Errors are std::runtime_error and start with the name.
class ByteFile {
 public:
  virtual ~ByteFile() = default;

  const std::string& name() const { return name_; }
  std::size_t size() const { return size_; }
  virtual void read_into(std::size_t offset, std::span<std::byte> into) = 0;
  std::string read(std::size_t offset, std::size_t count);
  [[noreturn]] void refuse(const std::string& reason) const;

 protected:
  std::string name_;
  std::size_t size_ = 0;
};

std::unique_ptr<ByteFile> open_byte_file(const std::filesystem::path& path);

/// The array in a NumPy archive that `name` names, or the only one if that is empty.
std::unique_ptr<ByteFile> open_npz_member(const std::filesystem::path& path,
                                          const std::string& name);

}  // namespace prismfft::io
