#include "io/arrays/byte_file.hpp"

#include <cerrno>
#include <fstream>
#include <stdexcept>

namespace prismfft::io {
namespace {

class RegularFile final : public ByteFile {
 public:
  explicit RegularFile(const std::filesystem::path& path) : stream_(path, std::ios::binary) {
    const int code = errno;
    name_ = path.string();
    if (!stream_) refuse(std::generic_category().message(code));
    size_ = std::filesystem::file_size(path);
  }

  void read_into(std::size_t offset, std::span<std::byte> into) override {
    stream_.seekg(static_cast<std::streamoff>(offset));
    stream_.read(reinterpret_cast<char*>(into.data()), static_cast<std::streamsize>(into.size()));
    if (!stream_) {
      refuse("cannot read " + std::to_string(into.size()) + " bytes at offset " +
             std::to_string(offset));
    }
  }

 private:
  std::ifstream stream_;
};

}  // namespace

std::unique_ptr<ByteFile> open_byte_file(const std::filesystem::path& path) {
  return std::make_unique<RegularFile>(path);
}

std::string ByteFile::read(std::size_t offset, std::size_t count) {
  std::string bytes(count, '\0');
  read_into(offset, std::as_writable_bytes(std::span(bytes)));
  return bytes;
}

void ByteFile::refuse(const std::string& reason) const {
  throw std::runtime_error(name_ + ": " + reason);
}

}  // namespace prismfft::io
