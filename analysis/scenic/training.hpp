// Fitting one kind of model to rated pictures.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "analysis/scenic/model.hpp"

namespace prismfft::scenic {

struct RatingScale {
  int lowest = 1;
  int highest = 10;
};

struct Sample {
  std::vector<double> values;
  double rating = 0;
  std::size_t group = 0;  ///< cross-validation keeps the samples of a group together
};

struct Dataset {
  std::vector<std::string> names;  ///< of each sample's values
  std::vector<Sample> samples{};
};

/// A model that predicts the mean rating, with the centres, spreads and range of the data.
Model constant_model(const Dataset& data);

/// Ridge regression, with the penalty of greatest marginal likelihood.
Model train_ridge(const Dataset& data);

/// The same with the signs that the paper states as a prior: green and long lines add beauty, and
/// red and short lines take it away. Data that disagrees makes such a weight small.
Model train_signed_ridge(const Dataset& data);

/// A network with one layer of eight hidden units. `penalty` weighs the squared weights against the
/// summed squared error of standardised ratings. The same data gives the same network.
Model train_network(const Dataset& data, double penalty);

}  // namespace prismfft::scenic
