#include "harness/sweep/fft_block.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "harness/peers/peers.hpp"
#include "harness/sweep/expand.hpp"
#include "support/sizes.hpp"
#include "support/text.hpp"

namespace prismfft::harness {
namespace {

// Every case holds a copy of these.
constexpr std::size_t kMaxScheduleLength = 64;
constexpr std::size_t kMaxRecipeBytes = 2000;
constexpr std::size_t kMaxLibraryNameBytes = 40;
constexpr std::size_t kMaxLibraryFiles = 16;

constexpr auto kLibraryKeys = std::to_array<std::string_view>({"name", "path"});

std::vector<std::string> algorithm_names(std::span<const Library> libraries) {
  std::vector<std::string> names{std::string(name_of(Algorithm::automatic))};
  for (const Algorithm algorithm : all_of<Algorithm>()) names.emplace_back(name_of(algorithm));
  for (const Peer& peer : built_in_peers()) names.push_back(peer.name);
  for (const Library& library : libraries) names.push_back(library.name);
  return names;
}

std::string read_library_name(const Setting& setting, std::span<const Library> earlier) {
  std::string name = setting.as_word();
  if (name.empty() || name.size() > kMaxLibraryNameBytes ||
      name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789.-_") != std::string::npos) {
    setting.refuse(
        fmt::format("'{:.60}' is not 1 to {} letters, digits, dots, dashes or underscores",
                    setting.text, kMaxLibraryNameBytes));
  }
  // The last two are baselines of `show`.
  if (std::ranges::count(algorithm_names(earlier), name) > 0 || name == "sequential" ||
      name == "best") {
    setting.refuse(fmt::format("'{}' is taken; give the library a name of its own", name));
  }
  return name;
}

std::vector<std::size_t> read_factors(const Setting& item) {
  std::vector<std::size_t> factors;
  if (item.kind == Setting::Kind::list) {
    for (const Setting& factor : item.items()) factors.push_back(factor.as(support::parse_size));
    return factors;
  }
  for (const std::string& factor : support::split_trimmed(item.as_word(), 'x')) {
    factors.push_back(item.as([&](const std::string&) { return support::parse_size(factor); }));
  }
  return factors;
}

std::vector<std::vector<std::size_t>> read_shapes(const Setting& item) {
  std::vector<std::vector<std::size_t>> shapes;
  // No other valid size has this letter, and a word that has it gets the same complaint.
  if (item.kind != Setting::Kind::list && item.as_word().find('x') == std::string::npos) {
    for (const std::size_t size : item.as(support::parse_sizes)) shapes.push_back({size});
    return shapes;
  }
  if (const std::size_t rank = shapes.emplace_back(read_factors(item)).size();
      rank >= kMaxDimensions) {
    item.refuse(fmt::format("a shape has 1 to {} dimensions, not {}", kMaxDimensions - 1, rank));
  }
  return shapes;
}

Problem along_axes(const Setting& item, const std::vector<std::size_t>& shape) {
  Problem problem{.shape = shape};
  for (const Setting& part : item.items()) {
    const std::vector<int> axes = part.as(parse_axes);
    problem.axes.insert(problem.axes.end(), axes.begin(), axes.end());
  }
  try {
    return canonical(problem);
  } catch (const std::invalid_argument& error) {
    item.refuse(error.what());
  }
}

/// Only their shapes and axes.
std::vector<Problem> read_arrays(const Setting& table) {
  std::vector<std::size_t> batches{1};
  read_list(table, "batches", batches,
            [](const Setting& item) { return item.as(support::parse_size); });
  std::vector<Problem> arrays;
  for (const Setting& item : table.require("sizes", R"([1000, "2^10..2^16", "512x512"])").items()) {
    for (const std::vector<std::size_t>& shape : read_shapes(item)) {
      std::vector<Problem> choices{{.shape = shape}};
      read_list(table, "axes", choices,
                [&](const Setting& axes) { return along_axes(axes, shape); });
      require_few_cases(arrays.size() + choices.size() * batches.size(), item.place);
      for (const Problem& choice : choices) {
        for (const std::size_t batch : batches) arrays.push_back(batched(choice, batch));
      }
    }
  }
  return arrays;
}

std::string read_recipe(const Setting& item, Block& block) {
  std::string word = item.kind == Setting::Kind::list ? "" : item.as_word();
  block.all_radices = block.all_radices || word == "all";
  if (word == "all" || word == "default") return "";
  if (word.size() > kMaxRecipeBytes) {
    item.refuse(fmt::format("a recipe is longer than the limit of {} bytes", kMaxRecipeBytes));
  }
  // Whether it fits a case is for the planner to say.
  if (word.find_first_of("0123456789") == 1 && word.starts_with('v')) return word;
  constexpr std::string_view kForms =
      R"(write "default", "all", a schedule such as "8x1x8x16", or a recipe as results give it)";
  if (word.find_first_not_of("0123456789x ") != std::string::npos) {
    item.refuse(fmt::format("'{:.60}' is not a schedule; {}", item.text, kForms));
  }
  std::vector<int> radices;
  for (const std::size_t radix : read_factors(item)) {
    if (radix > 1024) item.refuse(fmt::format("{} is not a radix; {}", radix, kForms));
    radices.push_back(static_cast<int>(radix));
  }
  if (radices.size() > kMaxScheduleLength) {
    item.refuse(fmt::format("a schedule has at most {} radices, not {}", kMaxScheduleLength,
                            radices.size()));
  }
  return radices_text(radices);
}

}  // namespace

std::vector<Library> read_libraries(const Setting& document, const std::filesystem::path& folder) {
  std::vector<Library> libraries;
  const Setting* tables = document.find("library");
  if (tables == nullptr) return libraries;
  for (const Setting& table : tables->items()) {
    table.allow_keys(kLibraryKeys);
    Library library{read_library_name(table.require("name", "\"aocl\""), libraries)};
    const Setting& paths = table.require("path", R"(["lib/libfftw3.so", "lib/libfftw3f.so"])");
    library.place = paths.place;
    if (paths.items().size() > kMaxLibraryFiles) {
      paths.refuse(fmt::format("a library has at most {} files", kMaxLibraryFiles));
    }
    for (const Setting& path : paths.items()) {
      if (path.as_text().empty()) path.refuse("is empty; name a shared library");
      library.files.push_back(std::filesystem::absolute(folder / path.as_text()).string());
    }
    libraries.push_back(std::move(library));
  }
  return libraries;
}

void read_fft_block(const Setting& table, std::span<const Library> libraries, Block& block) {
  for (const Algorithm algorithm : all_of<Algorithm>()) {
    block.algorithms.emplace_back(name_of(algorithm));
  }
  const std::vector<std::string> names = algorithm_names(libraries);
  read_list(table, "algorithms", block.algorithms,
            [&](const Setting& item) { return names[item.as_choice(names)]; });
  block.arrays = read_arrays(table);
  read_list(table, "types", block.types, read_name<DataType>);
  read_list(table, "kinds", block.kinds, read_name<Kind>);
  read_list(table, "forms", block.forms, read_name<Form>);
  read_list(table, "modes", block.modes, read_name<Mode>);
  read_list(table, "directions", block.inverses, [](const Setting& item) {
    return item.as_choice({"forward", "inverse"}) == 1;
  });
  read_list(table, "layouts", block.layouts, [](const Setting& item) {
    return static_cast<Layout>(item.as_choice({"out-of-place", "in-place", "unaligned"}));
  });
  read_list(table, "radices", block.recipes,
            [&](const Setting& item) { return read_recipe(item, block); });
  if (const Setting* scaling = table.find("scaling")) {
    block.weak_scaling = scaling->as_choice({"strong", "weak"}) == 1;
  }
}

}  // namespace prismfft::harness
