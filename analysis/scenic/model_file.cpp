#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <stdexcept>

#include "analysis/scenic/measure.hpp"
#include "analysis/scenic/model.hpp"
#include "support/escape.hpp"
#include "support/text_file.hpp"

namespace prismfft::scenic {
namespace {

constexpr const char* kModelFormat = "prismfft scenic model";
constexpr int kModelVersion = 1;
constexpr std::size_t kMostModelBytes = 1 << 20;
// Sums and squares of such numbers stay finite, so every score is a number.
constexpr double kLargestModelNumber = 1e100;

double model_number(const nlohmann::json& value, std::string_view key) {
  if (!value.is_number()) throw std::runtime_error(fmt::format("'{}' is not a number", key));
  const auto number = value.get<double>();
  if (std::abs(number) > kLargestModelNumber) {
    throw std::runtime_error(
        fmt::format("'{}' is {}; its size must be at most {}", key, number, kLargestModelNumber));
  }
  return number;
}

const nlohmann::json& model_list(const nlohmann::json& object, const char* key) {
  if (!object.at(key).is_array()) throw std::runtime_error(fmt::format("'{}' is not a list", key));
  return object.at(key);
}

Model model_from(const nlohmann::json& json) {
  if (!json.contains("format") || json.at("format") != kModelFormat) {
    throw std::runtime_error("not a model from scenic-fit");
  }
  const auto number = [](const nlohmann::json& object, const char* key) {
    return model_number(object.at(key), key);
  };
  if (const double version = number(json, "version"); version != kModelVersion) {
    throw std::runtime_error(
        fmt::format("the model has version {}, and this program reads {}", version, kModelVersion));
  }
  Model model{{}, number(json, "intercept"), {}, number(json, "lowest"), number(json, "highest")};
  for (const auto& input : model_list(json, "inputs")) {
    if (!input.at("name").is_string()) throw std::runtime_error("'name' is not text");
    model.inputs.push_back({input.at("name").get<std::string>(), number(input, "centre"),
                            number(input, "spread"), number(input, "weight")});
  }
  for (const auto& unit : model_list(json, "units")) {
    model.units.push_back({number(unit, "bias"), {}, number(unit, "output")});
    for (const auto& weight : model_list(unit, "weights")) {
      model.units.back().weights.push_back(model_number(weight, "weights"));
    }
  }
  return model;
}

void check_model(const Model& model) {
  const auto known = measured_feature_names();
  for (const ModelInput& input : model.inputs) {
    if (std::ranges::count(known, input.name) == 0) {
      throw std::runtime_error(fmt::format("pictures have no feature '{:.40}'; they have {}",
                                           input.name, fmt::join(known, ", ")));
    }
    if (input.spread <= 0) {
      throw std::runtime_error(
          fmt::format("the spread of {} is {}; it must be above 0", input.name, input.spread));
    }
  }
  for (const HiddenUnit& unit : model.units) {
    if (unit.weights.size() != model.inputs.size()) {
      throw std::runtime_error(fmt::format("a unit has {} weights for {} inputs",
                                           unit.weights.size(), model.inputs.size()));
    }
  }
  if (model.lowest >= model.highest) {
    throw std::runtime_error(
        fmt::format("'lowest' is {}; it must be below 'highest', {}", model.lowest, model.highest));
  }
}

}  // namespace

std::string model_as_json(const Model& model) {
  std::vector<std::string> inputs;
  inputs.reserve(model.inputs.size());
  for (const ModelInput& input : model.inputs) {
    inputs.push_back(
        fmt::format("\n    {{\"name\": {}, \"centre\": {}, \"spread\": {}, \"weight\": {}}}",
                    support::quote_json(input.name), input.centre, input.spread, input.weight));
  }
  std::vector<std::string> units;
  units.reserve(model.units.size());
  for (const HiddenUnit& unit : model.units) {
    units.push_back(fmt::format("\n    {{\"bias\": {}, \"output\": {}, \"weights\": [{}]}}",
                                unit.bias, unit.output, fmt::join(unit.weights, ", ")));
  }
  return fmt::format(R"({{
  "format": "{}",
  "version": {},
  "lowest": {},
  "highest": {},
  "intercept": {},
  "inputs": [{}
  ],
  "units": [{}
  ]
}}
)",
                     kModelFormat, kModelVersion, model.lowest, model.highest, model.intercept,
                     fmt::join(inputs, ","), fmt::join(units, ","));
}

Model parse_model(const std::string& text, const std::string& source) {
  try {
    Model model = model_from(nlohmann::json::parse(text, nullptr, true, true));
    check_model(model);
    return model;
  } catch (const nlohmann::json::exception& error) {
    const std::string_view reason = error.what();
    throw std::runtime_error(fmt::format("{}: not a model from scenic-fit: {:.200}", source,
                                         reason.substr(reason.find(' ') + 1)));
  } catch (const std::runtime_error& error) {
    throw std::runtime_error(fmt::format("{}: {}", source, error.what()));
  }
}

Model read_model(const std::string& path) {
  return parse_model(support::read_text_file(path, kMostModelBytes), path);
}

}  // namespace prismfft::scenic
