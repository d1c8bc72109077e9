// A TOML value that knows where it was written, so that every complaint can name the place.
#pragma once

#include <initializer_list>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "prismfft/options.hpp"

namespace prismfft::harness {

struct Setting {
  enum class Kind { single, list, table };

  Kind kind = Kind::single;
  std::string key{};                ///< in lower case; an item of a list has the list's
  std::string place{};              ///< "file:line:column"
  std::string text{};               ///< of any single value, numbers included
  std::vector<Setting> children{};  ///< in the order written

  [[noreturn]] void refuse(std::string_view problem) const;

  /// Refuses anything but a table that has only these keys.
  void allow_keys(std::span<const std::string_view> keys) const;
  const Setting* find(std::string_view name) const;
  const Setting& require(std::string_view name, std::string_view example) const;

  /// A list's items, of which there must be some. A single value stands for a list of one.
  std::span<const Setting> items() const;

  // These refuse a list or a table.
  const std::string& as_text() const;
  /// The text in lower case, without blanks around it.
  std::string as_word() const;
  double as_number(double least, double most) const;
  int as_integer(int least, int most) const;
  /// The position of the word among `choices`.
  std::size_t as_choice(std::span<const std::string> choices) const;
  std::size_t as_choice(std::initializer_list<std::string> choices) const {
    return as_choice({choices.begin(), choices.size()});
  }

  /// `read(text)`, with the place added to a std::invalid_argument that it throws.
  template <typename Read>
  auto as(const Read& read) const {
    const std::string word = as_word();
    try {
      return read(word);
    } catch (const std::invalid_argument& error) {
      refuse(error.what());
    }
  }
};

/// Replaces the default `values` if the table has the key.
template <typename Value, typename Read>
void read_list(const Setting& table, std::string_view key, std::vector<Value>& values, Read read) {
  const Setting* list = table.find(key);
  if (list == nullptr) return;
  values.clear();
  for (const Setting& item : list->items()) values.push_back(read(item));
}

template <typename Enum>
Enum read_name(const Setting& item) {
  return item.as([](const std::string& word) { return from_name<Enum>(word); });
}

/// The document's top table. Throws std::invalid_argument, with the place, if it is not TOML.
Setting parse_settings(std::string_view text, const std::string& file);

}  // namespace prismfft::harness
