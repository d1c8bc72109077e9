#include "harness/sweep/setting.hpp"

#include <fmt/core.h>
#include <toml++/toml.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "harness/sweep/nesting.hpp"
#include "support/text.hpp"

namespace prismfft::harness {
namespace {

std::string place_in_sweep(const std::string& file, const toml::source_region& source) {
  return fmt::format("{}:{}:{}", file, source.begin.line, source.begin.column);
}

Setting setting_from(const toml::node& node, const std::string& key, const std::string& file);

void add_table_entries(Setting& setting, const toml::table& table, const std::string& file) {
  std::vector<std::pair<const toml::key*, const toml::node*>> entries;
  for (const auto& [key, node] : table) entries.emplace_back(&key, &node);
  std::ranges::sort(entries, [](const auto& a, const auto& b) {
    return a.first->source().begin < b.first->source().begin;
  });
  for (const auto& [key, node] : entries) {
    Setting child = setting_from(*node, support::lower_case(key->str()), file);
    child.place = place_in_sweep(file, key->source());
    setting.children.push_back(std::move(child));
  }
}

Setting setting_from(const toml::node& node, const std::string& key, const std::string& file) {
  Setting setting{.key = key, .place = place_in_sweep(file, node.source())};
  if (const toml::table* table = node.as_table()) {
    setting.kind = Setting::Kind::table;
    add_table_entries(setting, *table, file);
  } else if (const toml::array* array = node.as_array()) {
    setting.kind = Setting::Kind::list;
    for (const toml::node& item : *array) setting.children.push_back(setting_from(item, key, file));
  } else if (node.is_number()) {
    setting.text = node.is_integer() ? fmt::format("{}", node.as_integer()->get())
                                     : fmt::format("{}", node.as_floating_point()->get());
  } else if (node.is_string()) {
    setting.text = node.as_string()->get();
  } else if (node.is_boolean()) {
    setting.text = node.as_boolean()->get() ? "true" : "false";
  } else {
    setting.refuse("a date or time is not valid here; put text in quotes");
  }
  return setting;
}

// The slips that TOML's own messages explain worst.
std::string_view syntax_hint(std::string_view line) {
  if (line.find("\u201C") != std::string_view::npos) return "; use plain quotes, not curly ones";
  if (line.starts_with("```")) return "; remove the Markdown fence around the text";
  if (line.find('\\') != std::string_view::npos) return "; put a path with \\ in single quotes";
  if (line.find('=') != std::string_view::npos && line.find('"') == std::string_view::npos) {
    return "; names and sizes such as \"2^10\" need quotes, and lists need [ ]";
  }
  return "";
}

/// Text that was copied from a web page has no-break spaces, which TOML takes only in strings.
std::string with_plain_spaces(std::string text) {
  constexpr std::string_view kNoBreakSpace = "\u00A0";
  for (std::size_t at = 0; (at = text.find(kNoBreakSpace, at)) != std::string::npos;) {
    text.replace(at, kNoBreakSpace.size(), "  ");
  }
  return text;
}

}  // namespace

void Setting::refuse(std::string_view problem) const {
  throw std::invalid_argument(
      fmt::format("{}: {}{}{}", place, key, key.empty() ? "" : ": ", problem));
}

void Setting::allow_keys(std::span<const std::string_view> keys) const {
  if (kind != Kind::table) refuse(fmt::format("must be a table of {}", support::joined(keys)));
  for (const Setting& child : children) {
    if (std::ranges::find(keys, child.key) == keys.end()) {
      throw std::invalid_argument(
          fmt::format("{}: unknown key '{:.60}' {}; choose from {}", child.place, child.key,
                      key.empty() ? "outside a block" : "in " + key, support::joined(keys)));
    }
    if (find(child.key) != &child) child.refuse("is given twice, in different letter case");
  }
}

const Setting* Setting::find(std::string_view name) const {
  const auto found = std::ranges::find(children, name, &Setting::key);
  return found == children.end() ? nullptr : &*found;
}

const Setting& Setting::require(std::string_view name, std::string_view example) const {
  const Setting* found = find(name);
  if (found == nullptr) refuse(fmt::format("needs '{0}', as in {0} = {1}", name, example));
  return *found;
}

std::span<const Setting> Setting::items() const {
  if (kind != Kind::list) return {this, 1};
  if (children.empty()) refuse("the list is empty, so there would be nothing to measure");
  return children;
}

const std::string& Setting::as_text() const {
  if (kind == Kind::list) refuse("a single value belongs here, not a list");
  if (kind == Kind::table) refuse("a single value belongs here, not a table");
  return text;
}

std::string Setting::as_word() const {
  return support::lower_case(support::trim_blanks(as_text()));
}

double Setting::as_number(double least, double most) const {
  const std::optional<double> value = support::finite_number(as_word());
  if (value && *value >= least && *value <= most) return *value;
  refuse(fmt::format("'{:.60}' is not a number from {} to {}", text, least, most));
}

int Setting::as_integer(int least, int most) const {
  const double value = as_number(least, most);
  if (std::floor(value) != value) refuse(fmt::format("'{}' is not a whole number", text));
  return static_cast<int>(value);
}

std::size_t Setting::as_choice(std::span<const std::string> choices) const {
  const auto found = std::ranges::find(choices, as_word());
  if (found == choices.end()) {
    refuse(fmt::format("unknown value '{:.60}'; choose from {}", text, support::joined(choices)));
  }
  return static_cast<std::size_t>(found - choices.begin());
}

Setting parse_settings(std::string_view text, const std::string& file) {
  refuse_deep_nesting(text, file);
  try {
    return setting_from(toml::parse(text, file), "", file);
  } catch (const toml::parse_error& error) {
    const std::string plain = with_plain_spaces(std::string(text));
    if (plain != text) return parse_settings(plain, file);
    const std::vector<std::string> lines = support::split_trimmed(text, '\n');
    const std::size_t index = error.source().begin.line - std::size_t{1};
    const std::string line = index < lines.size() ? lines[index] : "";
    throw std::invalid_argument(fmt::format("{}: '{:.80}' is not valid TOML ({}){}",
                                            place_in_sweep(file, error.source()), line,
                                            error.description(), syntax_hint(line)));
  }
}

}  // namespace prismfft::harness
