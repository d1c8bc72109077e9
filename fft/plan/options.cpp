#include "prismfft/options.hpp"

#include <algorithm>
#include <cctype>
#include <stdexcept>

#include "fft/plan/algorithm_table.hpp"

namespace prismfft {
namespace {

/// An enumeration's names, indexed by value.
struct Vocabulary {
  std::string_view noun;
  std::vector<std::string_view> names;
};

Vocabulary vocabulary_of(Algorithm /*tag*/) {
  Vocabulary vocabulary{"algorithm", {"automatic"}};
  for (const detail::AlgorithmEntry& entry : detail::algorithm_table()) {
    const auto index = static_cast<std::size_t>(entry.algorithm);
    vocabulary.names.resize(std::max(vocabulary.names.size(), index + 1));
    vocabulary.names[index] = entry.name;
  }
  return vocabulary;
}
Vocabulary vocabulary_of(DataType /*tag*/) {
  return {"type", {"float32", "float64", "complex64", "complex128"}};
}
Vocabulary vocabulary_of(Kind /*tag*/) {
  return {"kind",
          {"fourier", "dct1", "dct2", "dct3", "dct4", "dst1", "dst2", "dst3", "dst4", "hartley"}};
}
Vocabulary vocabulary_of(Norm /*tag*/) {
  return {"norm", {"backward", "ortho", "forward", "none"}};
}
Vocabulary vocabulary_of(Form /*tag*/) { return {"form", {"vector", "scalar"}}; }
Vocabulary vocabulary_of(Mode /*tag*/) {
  return {"mode", {"sequential", "openmp", "shared", "scatter", "distributed"}};
}
Vocabulary vocabulary_of(Distribution /*tag*/) {
  return {"distribution", {"even", "cyclic", "master-heavy", "weighted", "dynamic"}};
}

template <typename Enum>
const Vocabulary& vocabulary() {
  static const Vocabulary words = vocabulary_of(Enum{});
  return words;
}

bool same_name(std::string_view typed, std::string_view name) {
  return std::ranges::equal(typed, name, [](unsigned char letter, char wanted) {
    return (letter == '_' ? '-' : std::tolower(letter)) == wanted;
  });
}

}  // namespace

template <typename Enum>
std::string_view name_of(Enum value) {
  const Vocabulary& words = vocabulary<Enum>();
  const auto index = static_cast<std::size_t>(value);
  if (index >= words.names.size()) {
    throw std::invalid_argument(std::to_string(index) + " is not a valid " +
                                std::string(words.noun));
  }
  return words.names[index];
}

template <typename Enum>
Enum from_name(std::string_view name) {
  const Vocabulary& words = vocabulary<Enum>();
  for (std::size_t index = 0; index < words.names.size(); ++index) {
    if (!name.empty() && same_name(name, words.names[index])) return static_cast<Enum>(index);
  }
  std::string choices;
  for (const Enum value : all_of<Enum>()) {
    choices.append(choices.empty() ? "" : ", ").append(name_of(value));
  }
  throw std::invalid_argument("unknown " + std::string(words.noun) + " '" + std::string(name) +
                              "'; choose from " + choices);
}

template <typename Enum>
std::vector<Enum> all_of() {
  const Vocabulary& words = vocabulary<Enum>();
  std::vector<Enum> values;
  for (std::size_t index = std::is_same_v<Enum, Algorithm> ? 1 : 0; index < words.names.size();
       ++index) {
    if (!words.names[index].empty()) values.push_back(static_cast<Enum>(index));
  }
  return values;
}

bool accepts(Algorithm algorithm, std::size_t size) {
  return size >= 1 &&
         (algorithm == Algorithm::automatic || detail::entry_of(algorithm).accepts(size));
}

template std::string_view name_of(Algorithm);
template std::string_view name_of(DataType);
template std::string_view name_of(Kind);
template std::string_view name_of(Norm);
template std::string_view name_of(Form);
template std::string_view name_of(Mode);
template std::string_view name_of(Distribution);
template Algorithm from_name(std::string_view);
template DataType from_name(std::string_view);
template Kind from_name(std::string_view);
template Norm from_name(std::string_view);
template Form from_name(std::string_view);
template Mode from_name(std::string_view);
template Distribution from_name(std::string_view);
template std::vector<Algorithm> all_of();
template std::vector<DataType> all_of();
template std::vector<Kind> all_of();
template std::vector<Norm> all_of();
template std::vector<Form> all_of();
template std::vector<Mode> all_of();
template std::vector<Distribution> all_of();

}  // namespace prismfft
