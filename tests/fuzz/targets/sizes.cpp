#include "support/sizes.hpp"

#include <cmath>
#include <cstdint>
#include <string>

#include "tests/fuzz/targets.hpp"

namespace prismfft::fuzz {
namespace {

void check_size_range(std::string_view text, const std::vector<std::size_t>& range) {
  require(!range.empty() && range.size() <= support::kMaxRangeLength, "a range has a sane length");
  require(range.front() >= 1 && range.back() <= support::kMaxSize, "sizes are within the limits");
  const std::size_t dots = text.find("..");
  const std::string_view last = dots == std::string_view::npos ? text : text.substr(dots + 2);
  require(range.front() == support::parse_size(text.substr(0, dots)), "a range starts as typed");
  require(range.back() == support::parse_size(last), "a range ends as typed");
  if (range.size() == 1) return;
  const bool by_powers = text.find('^') != std::string_view::npos && range[1] % range[0] == 0 &&
                         range.back() - range.front() + 1 != range.size();
  for (std::size_t i = 1; i < range.size(); i += 1 + i / 64) {
    const std::size_t next = by_powers ? range[i - 1] * (range[1] / range[0]) : range[i - 1] + 1;
    require(range[i] == next, "a range has one step");
  }
}

}  // namespace

void sizes(std::string_view bytes) {
  const auto parsed = [&](auto parse) {
    return unless_refused<std::invalid_argument>("", [&] { return parse(bytes); });
  };
  const auto amount = parsed(support::parse_bytes);
  if (const auto range = parsed(support::parse_sizes)) {
    check_size_range(bytes, *range);
    require(support::parse_size(std::to_string(range->back())) == range->back(),
            "a size reads back from its digits");
    if (bytes.find("..") == std::string_view::npos) {
      require(amount == range->front(), "a size is also an amount of memory");
    }
  }
  if (amount && *amount < std::uint64_t{1} << 49) {
    const auto exact = static_cast<double>(*amount);
    const auto rounded = static_cast<double>(support::parse_bytes(support::format_bytes(exact)));
    require(std::abs(rounded - exact) <= 0.051 * exact, "an amount reads back as it is printed");
  }
}

}  // namespace prismfft::fuzz
