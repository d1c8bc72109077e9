// The encoding of messages and of the journal: little-endian, whatever the machine.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "support/record.hpp"

namespace prismfft::batch {

class WireWriter {
 public:
  WireWriter& number(std::uint64_t value);
  WireWriter& text(std::string_view value);
  WireWriter& texts(const std::vector<std::string>& values);
  WireWriter& record(const support::Record& value);

  std::size_t size() const { return bytes_.size(); }
  std::string take() { return std::exchange(bytes_, {}); }

 private:
  std::string bytes_;
};

/// Throws std::runtime_error if the bytes end early. They must outlive the reader.
class WireReader {
 public:
  explicit WireReader(std::string_view bytes) : rest_(bytes) {}

  bool done() const { return rest_.empty(); }
  std::uint64_t number();
  std::string_view text();
  std::vector<std::string> texts();
  support::Record record();

 private:
  std::string_view take(std::uint64_t bytes);
  support::Value value();

  std::string_view rest_;
};

}  // namespace prismfft::batch
