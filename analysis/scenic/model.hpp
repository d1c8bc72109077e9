// Predicts a picture's rating from its features.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "analysis/scenic/features.hpp"

namespace prismfft::scenic {

struct ModelInput {
  std::string name;
  double centre = 0;
  double spread = 1;
  double weight = 0;  ///< rating points for one spread

  /// In spreads from the centre, and held within three: further out a fit says nothing.
  double standardised(double value) const;
};

struct HiddenUnit {
  double bias = 0;
  std::vector<double> weights;  ///< one for each input
  double output = 0;
};

/// A linear part and, in a neural network, one layer of hidden units.
struct Model {
  std::vector<ModelInput> inputs;
  double intercept = 0;
  std::vector<HiddenUnit> units{};
  /// The ratings that correspond to scores of 0 and 1.
  double lowest = 0;
  double highest = 1;

  /// `values` are in the order of `inputs`.
  double predict(std::span<const double> values) const;
  /// Takes the inputs from `features` by name.
  double predict_from(const Features& features) const;
  /// Linear from 0.05 to 0.95. Beyond, it nears 0 and 1 without reaching them, so order is kept.
  double score(double rating) const;
};

/// default_model.json: a fit to the paper's five features of 50 photographs of the Ouachita forest.
Model default_model();

std::string model_as_json(const Model& model);

/// Throws std::runtime_error, naming the file and the fault, unless it holds a model of features
/// that pictures have.
Model read_model(const std::string& path);
/// The same for the text of such a file.
Model parse_model(const std::string& text, const std::string& source);

}  // namespace prismfft::scenic
