#include "support/sizes.hpp"

#include <fmt/core.h>

#include <array>
#include <charconv>
#include <cmath>
#include <optional>
#include <stdexcept>

#include "support/text.hpp"

namespace prismfft::support {
namespace {

// Doubles hold every valid size exactly, and cannot wrap round on one that is too large.
std::optional<double> digits_value(std::string_view text) {
  text = trim_blanks(text);
  if (text.empty() || text.find_first_not_of("0123456789") != std::string_view::npos) {
    return std::nullopt;
  }
  double value = 0;
  for (const char digit : text) value = value * 10 + (digit - '0');
  return value;
}

/// factor * base^exponent, where the base is that of the last term.
struct SizeProduct {
  double factor = 1;
  double base = 1;
  std::optional<double> exponent;

  double value() const { return factor * std::round(std::pow(base, exponent.value_or(1))); }
};

std::optional<SizeProduct> size_product(std::string_view text) {
  SizeProduct product;
  while (true) {
    const std::size_t star = text.find('*');
    const std::string_view term = text.substr(0, star);
    const std::size_t caret = term.find('^');
    const bool is_power = caret != std::string_view::npos;
    const auto base = digits_value(term.substr(0, caret));
    const auto exponent = is_power ? digits_value(term.substr(caret + 1)) : std::nullopt;
    if (!base || (is_power && !exponent)) return std::nullopt;
    product = {product.value(), *base, exponent};
    if (star == std::string_view::npos) return product;
    text.remove_prefix(star + 1);
  }
}

SizeProduct checked_size_product(std::string_view text) {
  const auto product = size_product(text);
  if (!product) {
    throw std::invalid_argument(fmt::format(
        "'{:.60}' is not a size; write a whole number such as 1000, 2^10 or 3*2^9", text));
  }
  const bool in_range = product->value() >= 1 && product->value() <= static_cast<double>(kMaxSize);
  if (!in_range) {
    throw std::invalid_argument(fmt::format("size '{:.60}' is not from 1 to 2^40", text));
  }
  return *product;
}

std::optional<double> byte_unit(std::string_view text) {
  const std::string unit = lower_case(trim_blanks(text));
  if (unit.empty() || unit == "b") return 1.0;
  const std::size_t prefix = std::string_view("kmgt").find(unit[0]);
  const std::string rest = unit.substr(1);
  if (prefix == std::string_view::npos || !(rest.empty() || rest == "b" || rest == "ib")) {
    return std::nullopt;
  }
  return std::pow(rest == "b" ? 1000.0 : 1024.0, static_cast<double>(prefix + 1));
}

}  // namespace

std::size_t parse_size(std::string_view text) {
  return static_cast<std::size_t>(checked_size_product(text).value());
}

std::vector<std::size_t> parse_sizes(std::string_view text) {
  const std::size_t dots = text.find("..");
  if (dots == std::string_view::npos) return {parse_size(text)};
  const SizeProduct first = checked_size_product(text.substr(0, dots));
  const SizeProduct last = checked_size_product(text.substr(dots + 2));
  if (first.value() > last.value()) {
    throw std::invalid_argument(
        fmt::format("range '{:.60}' runs backwards; put the smaller size first", text));
  }
  const bool by_powers = first.exponent || last.exponent;
  if (by_powers && !(first.exponent && last.exponent && first.base == last.base && first.base > 1 &&
                     first.factor == last.factor)) {
    throw std::invalid_argument(
        fmt::format("range '{:.60}' has no clear step; write powers of one base, as in "
                    "2^10..2^16, or plain numbers for every size, as in 1..300",
                    text));
  }
  if (!by_powers && last.value() - first.value() >= static_cast<double>(kMaxRangeLength)) {
    throw std::invalid_argument(
        fmt::format("range '{:.60}' holds more than {} sizes; for powers, write as in 2^10..2^20",
                    text, kMaxRangeLength));
  }
  std::vector<std::size_t> sizes;
  double size = first.value();
  while (size <= last.value()) {
    sizes.push_back(static_cast<std::size_t>(size));
    size = by_powers ? size * first.base : size + 1;
  }
  return sizes;
}

std::uint64_t parse_bytes(std::string_view text) {
  const std::string_view amount = trim_blanks(text);
  double bytes = -1;
  if (const auto product = size_product(amount)) {
    bytes = product->value();
  } else {
    double number = 0;
    const auto [end, error] = std::from_chars(amount.data(), amount.data() + amount.size(), number);
    const auto unit = byte_unit(amount.substr(static_cast<std::size_t>(end - amount.data())));
    if (error == std::errc() && unit) bytes = number * *unit;
  }
  const bool in_range = bytes >= 0 && bytes < 0x1p63;
  if (!in_range) {
    throw std::invalid_argument(fmt::format(
        "'{:.60}' is not an amount of memory; write one such as 65536, 64MB or 1.5GiB", text));
  }
  return static_cast<std::uint64_t>(std::round(bytes));
}

std::string format_bytes(double bytes) {
  constexpr std::array<std::string_view, 6> kUnits{"B", "KiB", "MiB", "GiB", "TiB", "PiB"};
  std::size_t unit = 0;
  for (; bytes >= 1024 && unit + 1 < kUnits.size(); ++unit) bytes /= 1024;
  return fmt::format("{:g} {}", std::round(bytes * 10) / 10, kUnits[unit]);
}

}  // namespace prismfft::support
