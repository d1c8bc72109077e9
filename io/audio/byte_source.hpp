// Where a reader's bytes come from: a file, memory or a pipe, behind one seekable face.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>

namespace prismfft::audio {

class ByteSource {
 public:
  virtual ~ByteSource() = default;
  /// Returns the bytes read, which are fewer than asked for only at the end. A failed read throws
  /// std::system_error.
  virtual std::size_t read_at(std::int64_t offset, std::span<char> bytes) = 0;
  /// Negative for a pipe.
  virtual std::int64_t size() const = 0;
  bool is_pipe() const { return size() < 0; }
  /// A pipe cannot jump ahead, so this has it read and keep its first `count` bytes.
  virtual void hold(std::int64_t /*count*/) {}
  /// How far a pipe has been read.
  virtual std::int64_t consumed() const { return 0; }
  /// A pipe keeps what it has read so that a header can be parsed twice; this ends that.
  virtual void header_was_read() {}

  /// Up to `count` bytes from `offset`.
  std::string text_at(std::int64_t offset, std::size_t count);
  /// An unsigned field of a header, capped at 2^60.
  std::int64_t integer_at(std::int64_t offset, int width, bool big_endian);

  /// If set, a silent pipe asks it now and then whether to go on waiting.
  std::function<bool()> keep_waiting;
};

/// A regular file, or anything else that can be read as a pipe. Throws std::runtime_error.
std::unique_ptr<ByteSource> open_bytes(const std::string& path);
std::unique_ptr<ByteSource> descriptor_bytes(int descriptor);
std::unique_ptr<ByteSource> memory_bytes(std::string_view bytes);

}  // namespace prismfft::audio
