#include "io/arrays/npy_header.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <charconv>
#include <stdexcept>

namespace prismfft::io {
namespace {

constexpr std::string_view kNpyMagic = "\x93NUMPY";
constexpr bool kBigEndianMachine = std::endian::native == std::endian::big;

void skip_any_of(std::string_view& text, std::string_view characters) {
  text.remove_prefix(std::min(text.find_first_not_of(characters), text.size()));
}

bool take_whole_number(std::string_view& text, std::size_t& number) {
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  text.remove_prefix(static_cast<std::size_t>(end - text.data()));
  return error == std::errc();
}

[[noreturn]] void refuse_npy_entry(std::string_view key) {
  throw std::runtime_error(fmt::format("the .npy header is damaged: no valid '{}'", key));
}

/// The rest of the header, from the value of `key` on.
std::string_view npy_entry(std::string_view dictionary, std::string_view key) {
  std::size_t at = dictionary.find(fmt::format("'{}'", key));
  if (at == std::string_view::npos) at = dictionary.find(fmt::format("\"{}\"", key));
  if (at == std::string_view::npos) refuse_npy_entry(key);
  std::string_view value = dictionary.substr(at + key.size() + 2);
  skip_any_of(value, ": \t\n");
  if (value.empty()) refuse_npy_entry(key);
  return value;
}

bool is_npy_number(char kind, std::size_t bytes) {
  if (kind == 'b') return bytes == 1;
  if (kind == 'i' || kind == 'u') return std::has_single_bit(bytes) && bytes <= 8;
  if (kind == 'c') return bytes % 2 == 0 && bytes >= 8 && is_npy_number('f', bytes / 2);
  return kind == 'f' && (bytes == 2 || bytes == 4 || bytes == 8 || bytes == sizeof(long double));
}

void parse_npy_type(std::string_view value, NpyHeader& header) {
  constexpr std::string_view kChoices = "booleans, integers, floating-point or complex numbers";
  if (value.front() == '[') {
    throw std::runtime_error(fmt::format("it holds records with fields, not {}", kChoices));
  }
  const std::size_t end = value.find(value.front(), 1);
  if (end == std::string_view::npos || end == 1) refuse_npy_entry("descr");
  std::string type(value.substr(1, end - 1));
  std::ranges::replace_if(
      type, [](char c) { return c < ' ' || c > '~'; }, '?');
  std::string_view rest = type;
  header.big_endian = rest.front() == '>' || (rest.front() != '<' && kBigEndianMachine);
  skip_any_of(rest, "<>|=");
  if (rest.empty()) refuse_npy_entry("descr");
  header.kind = rest.front();
  rest.remove_prefix(1);
  if (!take_whole_number(rest, header.item_bytes) || !rest.empty() ||
      !is_npy_number(header.kind, header.item_bytes)) {
    throw std::runtime_error(fmt::format("it holds the type '{:.20}', not {}", type, kChoices));
  }
}

std::vector<std::size_t> parse_npy_shape(std::string_view value) {
  if (value.front() != '(') refuse_npy_entry("shape");
  value.remove_prefix(1);
  std::vector<std::size_t> dimensions;
  // Python 2 wrote an L after long integers.
  for (skip_any_of(value, " "); !value.starts_with(')'); skip_any_of(value, "L, ")) {
    if (!take_whole_number(value, dimensions.emplace_back())) refuse_npy_entry("shape");
  }
  return dimensions;
}

}  // namespace

NpyHeader parse_npy_header(std::string_view start) {
  if (!start.starts_with(kNpyMagic) || start.size() < 12) {
    throw std::runtime_error("this is not a .npy file: it does not start as numpy.save writes one");
  }
  const auto byte = [&](std::size_t at) {
    return std::size_t{static_cast<unsigned char>(start[at])};
  };
  if (byte(6) < 1 || byte(6) > 3) {
    throw std::runtime_error(fmt::format("its .npy version is {}; 1 to 3 can be read", byte(6)));
  }
  const std::size_t prefix = byte(6) == 1 ? 10 : 12;
  std::size_t length = 0;
  for (std::size_t at = prefix; at-- > 8;) length = length << 8 | byte(at);
  if (prefix + length > start.size()) {
    throw std::runtime_error(
        fmt::format("the .npy header claims {} bytes, past the file's end or the limit of {}",
                    length, kMaxNpyHeader));
  }

  const std::string_view dictionary = start.substr(prefix, length);
  NpyHeader header;
  parse_npy_type(npy_entry(dictionary, "descr"), header);
  const std::string_view order = npy_entry(dictionary, "fortran_order");
  header.fortran_order = order.starts_with("True");
  if (!header.fortran_order && !order.starts_with("False")) refuse_npy_entry("fortran_order");
  header.dimensions = parse_npy_shape(npy_entry(dictionary, "shape"));
  header.data_offset = prefix + length;
  return header;
}

std::string npy_header_for(const ArrayInfo& info) {
  std::string dictionary =
      fmt::format("{{'descr': '{}{}{}', 'fortran_order': False, 'shape': ({},), }}",
                  kBigEndianMachine ? '>' : '<', info.is_complex() ? 'c' : 'f', info.value_bytes(),
                  joined_dimensions(info.dimensions, ", "));
  // The format asks that the data start at a multiple of 64 bytes.
  dictionary.append(63 - (10 + dictionary.size()) % 64, ' ') += '\n';
  return std::string(kNpyMagic) +
         std::string{1, 0, static_cast<char>(dictionary.size() & 0xff),
                     static_cast<char>(dictionary.size() >> 8)} +
         dictionary;
}

}  // namespace prismfft::io
