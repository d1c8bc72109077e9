#include "io/arrays/byte_file.hpp"

#include <cerrno>
#include <stdexcept>

namespace prismfft::io {

ByteFile::ByteFile(const std::filesystem::path& path)
    : name_(path.string()), stream_(path, std::ios::binary) {
  if (!stream_) refuse(std::generic_category().message(errno));
  size_ = std::filesystem::file_size(path);
}

void ByteFile::read(std::size_t offset, std::span<std::byte> into) {
  stream_.seekg(static_cast<std::streamoff>(offset));
  stream_.read(reinterpret_cast<char*>(into.data()), static_cast<std::streamsize>(into.size()));
  if (!stream_) {
    refuse("cannot read " + std::to_string(into.size()) + " bytes at offset " +
           std::to_string(offset));
  }
}

std::string ByteFile::read(std::size_t offset, std::size_t count) {
  std::string bytes(count, '\0');
  read(offset, std::as_writable_bytes(std::span(bytes)));
  return bytes;
}

void ByteFile::refuse(const std::string& reason) const {
  throw std::runtime_error(name_ + ": " + reason);
}

}  // namespace prismfft::io
