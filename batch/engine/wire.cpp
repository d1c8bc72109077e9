#include "batch/engine/wire.hpp"

#include <bit>
#include <stdexcept>

namespace prismfft::batch {
namespace {

// One of these letters stands before each value.
constexpr char kWireAbsent = '-';
constexpr char kWireFlag = 'b';
constexpr char kWireInteger = 'i';
constexpr char kWireReal = 'r';
constexpr char kWireText = 't';
constexpr char kWireList = 'l';

}  // namespace

WireWriter& WireWriter::number(std::uint64_t value) {
  for (int shift = 0; shift < 64; shift += 8) bytes_ += static_cast<char>(value >> shift);
  return *this;
}

WireWriter& WireWriter::text(std::string_view value) {
  number(value.size());
  bytes_ += value;
  return *this;
}

WireWriter& WireWriter::texts(const std::vector<std::string>& values) {
  number(values.size());
  for (const std::string& value : values) text(value);
  return *this;
}

WireWriter& WireWriter::record(const support::Record& value) {
  number(value.size());
  for (const support::Field& field : value) {
    text(field.name);
    if (const auto* flag = std::get_if<bool>(&field.value)) {
      bytes_ += kWireFlag;
      number(*flag ? 1 : 0);
    } else if (const auto* integer = std::get_if<std::int64_t>(&field.value)) {
      bytes_ += kWireInteger;
      number(static_cast<std::uint64_t>(*integer));
    } else if (const auto* real = std::get_if<double>(&field.value)) {
      bytes_ += kWireReal;
      number(std::bit_cast<std::uint64_t>(*real));
    } else if (const auto* words = std::get_if<std::string>(&field.value)) {
      bytes_ += kWireText;
      text(*words);
    } else if (const auto* list = std::get_if<std::vector<std::string>>(&field.value)) {
      bytes_ += kWireList;
      texts(*list);
    } else {
      bytes_ += kWireAbsent;
    }
  }
  return *this;
}

std::string_view WireReader::take(std::uint64_t bytes) {
  if (bytes > rest_.size()) throw std::runtime_error("a stored batch result ends early");
  const std::string_view taken = rest_.substr(0, bytes);
  rest_.remove_prefix(bytes);
  return taken;
}

std::uint64_t WireReader::number() {
  const std::string_view bytes = take(8);
  std::uint64_t value = 0;
  for (int i = 7; i >= 0; --i) value = value << 8 | static_cast<unsigned char>(bytes[i]);
  return value;
}

std::string_view WireReader::text() { return take(number()); }

std::vector<std::string> WireReader::texts() {
  std::vector<std::string> values;
  for (std::uint64_t left = number(); left > 0; --left) values.emplace_back(text());
  return values;
}

support::Value WireReader::value() {
  switch (take(1)[0]) {
    case kWireFlag:
      return number() != 0;
    case kWireInteger:
      return static_cast<std::int64_t>(number());
    case kWireReal:
      return std::bit_cast<double>(number());
    case kWireText:
      return std::string(text());
    case kWireList:
      return texts();
    default:
      return {};
  }
}

support::Record WireReader::record() {
  support::Record fields;
  for (std::uint64_t left = number(); left > 0; --left) {
    support::Field& field = fields.emplace_back();
    field.name = text();
    field.value = value();
  }
  return fields;
}

}  // namespace prismfft::batch
