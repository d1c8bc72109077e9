#include "io/audio/byte_source.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <stdexcept>
#include <system_error>

namespace prismfft::audio {
namespace {

class Descriptor {
 public:
  explicit Descriptor(int number) : number_(number) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() { ::close(number_); }

  /// Reads from `offset`, or from the current place if that is negative.
  std::size_t fill(std::span<char> bytes, std::int64_t offset,
                   const std::function<bool()>& keep_waiting = {}) const {
    std::size_t done = 0;
    while (done < bytes.size()) {
      pollfd readable{number_, POLLIN, 0};
      while (keep_waiting && ::poll(&readable, 1, 20) == 0) {
        if (!keep_waiting()) return done;
      }
      const auto rest = bytes.subspan(done);
      const ssize_t count = offset < 0 ? ::read(number_, rest.data(), rest.size())
                                       : ::pread(number_, rest.data(), rest.size(), offset + done);
      if (count < 0 && errno == EINTR) continue;
      if (count < 0 && errno == EAGAIN) {
        ::poll(&readable, 1, 20);
        continue;
      }
      if (count < 0) throw std::system_error(errno, std::generic_category());
      if (count == 0) break;
      done += count;
    }
    return done;
  }

 private:
  int number_;
};

class FileBytes final : public ByteSource {
 public:
  FileBytes(int descriptor, std::int64_t size) : file_(descriptor), size_(size) {}
  std::size_t read_at(std::int64_t offset, std::span<char> bytes) override {
    // A damaged header can ask for an offset that the system would refuse.
    return offset <= size_ ? file_.fill(bytes, offset) : 0;
  }
  std::int64_t size() const override { return size_; }

 private:
  Descriptor file_;
  std::int64_t size_;
};

class MemoryBytes final : public ByteSource {
 public:
  explicit MemoryBytes(std::string_view bytes) : bytes_(bytes) {}
  std::size_t read_at(std::int64_t offset, std::span<char> bytes) override {
    return offset < size() ? bytes_.copy(bytes.data(), bytes.size(), offset) : 0;
  }
  std::int64_t size() const override { return std::ssize(bytes_); }

 private:
  std::string_view bytes_;
};

// Parsers jump past the samples to look for trailing metadata. Following such a jump would wait for
// a live stream to end, so a read that leaves a gap sees the end of the input instead.
class PipeBytes final : public ByteSource {
 public:
  explicit PipeBytes(int descriptor) : pipe_(descriptor) {}
  std::int64_t size() const override { return -1; }
  void header_was_read() override { keeping_ = false; }
  std::int64_t consumed() const override { return consumed_; }

  void hold(std::int64_t count) override {
    if (count > static_cast<std::int64_t>(kLongestHeader)) {
      throw std::runtime_error(
          "has a header past the limit of 64 MiB for a pipe; give it as a file");
    }
    if (count > consumed_) text_at(consumed_, count - consumed_);
  }

  std::size_t read_at(std::int64_t offset, std::span<char> bytes) override {
    std::size_t done = 0;
    if (offset < std::ssize(head_)) done = head_.copy(bytes.data(), bytes.size(), offset);
    if (offset + static_cast<std::int64_t>(done) != consumed_) return done;
    const std::size_t fresh = pipe_.fill(bytes.subspan(done), -1, keep_waiting);
    consumed_ += static_cast<std::int64_t>(fresh);
    keeping_ = keeping_ && head_.size() < kLongestHeader;
    if (keeping_) head_.append(bytes.data() + done, fresh);
    return done + fresh;
  }

 private:
  static constexpr std::size_t kLongestHeader = std::size_t{64} << 20;
  Descriptor pipe_;
  std::string head_;
  std::int64_t consumed_ = 0;
  bool keeping_ = true;
};

std::unique_ptr<ByteSource> adopt_descriptor(int descriptor) {
  if (descriptor < 0) throw std::runtime_error(std::generic_category().message(errno));
  struct stat status {};
  ::fstat(descriptor, &status);
  if (S_ISREG(status.st_mode)) return std::make_unique<FileBytes>(descriptor, status.st_size);
  auto pipe = std::make_unique<PipeBytes>(descriptor);
  if (S_ISDIR(status.st_mode)) throw std::runtime_error("it is a folder");
  return pipe;
}

}  // namespace

std::string ByteSource::text_at(std::int64_t offset, std::size_t count) {
  std::string text(count, '\0');
  text.resize(read_at(offset, text));
  return text;
}

std::int64_t ByteSource::integer_at(std::int64_t offset, int width, bool big_endian) {
  std::string bytes = text_at(offset, width);
  if (!big_endian) std::reverse(bytes.begin(), bytes.end());
  std::uint64_t value = 0;
  for (const char byte : bytes) value = value << 8 | static_cast<unsigned char>(byte);
  return static_cast<std::int64_t>(std::min(value, std::uint64_t{1} << 60));
}

std::unique_ptr<ByteSource> open_bytes(const std::string& path) {
  return adopt_descriptor(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
}

std::unique_ptr<ByteSource> descriptor_bytes(int descriptor) {
  return adopt_descriptor(::fcntl(descriptor, F_DUPFD_CLOEXEC, 0));
}

std::unique_ptr<ByteSource> memory_bytes(std::string_view bytes) {
  return std::make_unique<MemoryBytes>(bytes);
}

}  // namespace prismfft::audio
