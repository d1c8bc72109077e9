#include "harness/store/run.hpp"

#include <fmt/core.h>

#include <array>

#include "parallel/topology/platform.hpp"
#include "support/text.hpp"

namespace prismfft::harness {
namespace {

constexpr std::array<std::string_view, 7> kMatchedPlatformFields{
    "cpu", "architecture", "instruction_set", "cores", "l1_bytes", "l2_bytes", "l3_bytes"};

struct FieldPrinter {
  std::string operator()(std::monostate) const { return ""; }
  std::string operator()(const std::vector<std::string>& items) const { return joined_text(items); }
  template <typename Single>
  std::string operator()(const Single& value) const {
    return fmt::format("{}", value);
  }
};

}  // namespace

support::Record this_platform() { return platform_record(parallel::detect_platform()); }

support::Record platform_record(const parallel::Platform& here) {
  const auto known = [](auto count) {
    return count > 0 ? support::Value(static_cast<std::int64_t>(count)) : support::Value();
  };
  return {{"host", here.host},
          {"cpu", here.cpu},
          {"architecture", here.architecture},
          {"instruction_set", here.instruction_set},
          {"packages", known(here.packages)},
          {"numa_nodes", known(here.numa_nodes)},
          {"cores", known(here.cores)},
          {"hardware_threads", known(here.hardware_threads)},
          {"l1_bytes", known(here.l1_bytes)},
          {"l2_bytes", known(here.l2_bytes)},
          {"l3_bytes", known(here.l3_bytes)},
          {"cache_line_bytes", known(here.cache_line_bytes)},
          {"memory_bytes", known(here.memory_bytes)},
          {"cpu_quota", here.cpu_quota > 0 ? support::Value(here.cpu_quota) : support::Value()}};
}

std::vector<std::string> platform_differences(const support::Record& there,
                                              const support::Record& here,
                                              std::string_view there_word,
                                              std::string_view here_word) {
  std::vector<std::string> differences;
  for (const std::string_view name : kMatchedPlatformFields) {
    const std::string theirs = field_text(there, name);
    const std::string ours = field_text(here, name);
    if (theirs == ours) continue;
    differences.push_back(
        fmt::format("{} is '{}' {} and '{}' {}", name, theirs, there_word, ours, here_word));
  }
  return differences;
}

std::string platform_key(const support::Record& platform) {
  std::string key;
  for (const std::string_view name : kMatchedPlatformFields)
    key += field_text(platform, name) + '|';
  return key;
}

std::string field_text(const support::Record& record, std::string_view name) {
  for (const support::Field& field : record) {
    if (field.name == name) return std::visit(FieldPrinter{}, field.value);
  }
  return "";
}

std::string joined_text(const std::vector<std::string>& items) {
  return support::joined(items, "; ");
}

}  // namespace prismfft::harness
