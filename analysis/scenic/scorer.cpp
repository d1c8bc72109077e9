#include <fmt/core.h>

#include <stdexcept>
#include <utility>

#include "analysis/scenic/measure.hpp"
#include "analysis/scenic/model.hpp"
#include "prismfft/scenic.hpp"

namespace prismfft::scenic {

struct Scorer::State {
  Model model;
};

Scorer::Scorer() : state_(std::make_shared<const State>(State{default_model()})) {}

Scorer::Scorer(const std::string& model_path)
    : state_(std::make_shared<const State>(State{read_model(model_path)})) {}

Scenery Scorer::analyse(std::span<const std::uint8_t> rgb, std::size_t width,
                        std::size_t height) const {
  if (const std::string fault = image::size_fault(width, height); !fault.empty()) {
    throw std::invalid_argument(fault);
  }
  if (rgb.size() != 3 * width * height) {
    throw std::invalid_argument(fmt::format("{}x{} RGB pixels are {} bytes, not {}", width, height,
                                            3 * width * height, rgb.size()));
  }
  Measurement measured = measure({width, height, 3, {rgb.begin(), rgb.end()}});
  const double rating = state_->model.predict_from(measured.features);
  Scenery scenery{state_->model.score(rating),
                  rating,
                  {},
                  measured.histograms,
                  std::move(measured.lines.by_length)};
  for (const auto& [name, value] : measured.features) scenery.features.emplace(name, value);
  return scenery;
}

}  // namespace prismfft::scenic
