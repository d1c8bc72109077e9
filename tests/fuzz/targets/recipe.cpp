#include <cmath>
#include <string>
#include <vector>

#include "prismfft/transform.hpp"
#include "tests/fuzz/targets.hpp"

namespace prismfft::fuzz {
namespace {

/// Forward and back, each on the same made-up numbers.
std::vector<double> results_of(const Transform<double>& transform) {
  constexpr std::size_t kScalars = 1024;
  static const std::vector<double> in = [] {
    std::vector<double> values(kScalars);
    for (std::size_t i = 0; i < kScalars; ++i) values[i] = std::sin(static_cast<double>(i * i));
    return values;
  }();
  std::vector<double> out(2 * kScalars);
  transform.forward(in.data(), out.data());
  transform.inverse(in.data(), out.data() + kScalars);
  return out;
}

}  // namespace

void recipe(std::string_view bytes) {
  constexpr DataType kReal = DataType::float64;
  static const std::vector<Problem> problems{
      {.shape = {68}},
      {.shape = {135}, .type = kReal},
      {.shape = {3, 9, 16}, .axes = {1, 2}, .type = kReal, .norm = Norm::ortho},
      {.shape = {17, 5}, .axes = {0}, .type = kReal, .kind = Kind::dst4, .signal_strides = {7, 1}},
      {.shape = {2, 8, 8}, .axes = {1, 2}, .type = kReal, .kinds = {Kind::dct1, Kind::dct2}}};
  for (const Problem& problem : problems) {
    const auto transform = unless_refused<std::invalid_argument>(
        "", [&] { return Transform<double>(problem, {.recipe = std::string(bytes)}); });
    if (!transform) continue;
    require(Transform<double>(problem, transform->options()).options() == transform->options(),
            "a recipe reads back as it is printed");
    const std::vector<double> found = results_of(*transform);
    const std::vector<double> wanted = results_of(Transform<double>(problem, {Algorithm::dft}));
    for (std::size_t i = 0; i < wanted.size(); ++i) {
      require(std::abs(found[i] - wanted[i]) < 1e-9, "a recipe that fits gives the transform");
    }
  }
}

}  // namespace prismfft::fuzz
