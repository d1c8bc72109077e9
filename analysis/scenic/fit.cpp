#include "analysis/scenic/fit.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <map>
#include <numeric>
#include <random>
#include <stdexcept>
#include <utility>

#include "analysis/scenic/statistics.hpp"

namespace prismfft::scenic {
namespace {

constexpr std::size_t kFewestFitSamples = 8;
constexpr std::size_t kFewestFitGroups = 3;
constexpr double kLargestFitValue = 1e30;
constexpr std::size_t kMostGroupsLeftOutSingly = 60;
constexpr std::size_t kOuterFolds = 10;
constexpr std::size_t kInnerFolds = 4;
// With fewer samples than this, one division into folds is too much a matter of luck.
constexpr std::size_t kSamplesNeedingRepeats = 300;
constexpr unsigned kRepeats = 3;
constexpr std::array kNetworkPenalties{0.3, 5.0};

std::map<std::size_t, std::size_t> group_numbers(const Dataset& data) {
  std::map<std::size_t, std::size_t> numbers;
  for (const Sample& sample : data.samples) numbers.emplace(sample.group, numbers.size());
  return numbers;
}

using FoldVisitor =
    std::function<void(const Dataset& training, const std::vector<std::size_t>& held)>;

void for_each_fold(const Dataset& data, std::size_t folds, unsigned seed,
                   const FoldVisitor& visit) {
  const auto numbers = group_numbers(data);
  std::vector<std::size_t> places(numbers.size());
  std::iota(places.begin(), places.end(), 0);
  // std::shuffle differs between standard libraries.
  std::mt19937 random(seed);
  for (std::size_t i = places.size(); i > 1; --i) std::swap(places[i - 1], places[random() % i]);

  for (std::size_t fold = 0; fold < std::min(folds, places.size()); ++fold) {
    Dataset training{data.names};
    std::vector<std::size_t> held;
    for (std::size_t i = 0; i < data.samples.size(); ++i) {
      if (places[numbers.at(data.samples[i].group)] % folds == fold) {
        held.push_back(i);
      } else {
        training.samples.push_back(data.samples[i]);
      }
    }
    visit(training, held);
  }
}

std::vector<double> held_out_squared_errors(const Dataset& data,
                                            const std::function<Model(const Dataset&)>& train) {
  std::vector<double> errors(data.samples.size());
  for_each_fold(data, kInnerFolds, 0, [&](const Dataset& training, const auto& held) {
    const Model model = train(training);
    for (const std::size_t i : held) {
      errors[i] = std::pow(model.predict(data.samples[i].values) - data.samples[i].rating, 2);
    }
  });
  return errors;
}

struct Contenders {
  Model ridge;
  Model network{};
  bool network_wins = false;

  const Model& winner() const { return network_wins ? network : ridge; }
};

Contenders train_contenders(const Dataset& data, FitMethod method) {
  if (method == FitMethod::signed_ridge) return {train_signed_ridge(data)};
  Contenders contenders{train_ridge(data)};
  if (method == FitMethod::ridge) return contenders;
  double best_penalty = 0;
  std::vector<double> best_errors;
  for (const double penalty : kNetworkPenalties) {
    auto errors = held_out_squared_errors(
        data, [&](const Dataset& training) { return train_network(training, penalty); });
    if (best_errors.empty() || mean_of(errors) < mean_of(best_errors)) {
      best_penalty = penalty;
      best_errors = std::move(errors);
    }
  }
  contenders.network = train_network(data, best_penalty);

  // The simpler model stays unless the network gains more than two standard errors.
  std::vector<double> gains = held_out_squared_errors(data, train_ridge);
  std::ranges::transform(gains, best_errors, gains.begin(), std::minus());
  contenders.network_wins = method == FitMethod::network ||
                            mean_of(gains) > 2 * deviation_of(gains) / std::sqrt(gains.size());
  return contenders;
}

// Squares of such numbers overflow, and the model would hold no numbers at all.
void check_fit_magnitudes(const Dataset& data) {
  const auto check = [](std::string_view name, double value) {
    if (std::abs(value) <= kLargestFitValue) return;
    throw std::runtime_error(
        fmt::format("a {} of {} is past the limit of {}; correct it or scale it", name, value,
                    kLargestFitValue));
  };
  for (const Sample& sample : data.samples) {
    check("rating", sample.rating);
    for (std::size_t i = 0; i < data.names.size(); ++i) check(data.names[i], sample.values[i]);
  }
}

void check_fit_data(const std::vector<double>& ratings, std::size_t groups) {
  if (ratings.size() < kFewestFitSamples) {
    throw std::runtime_error(fmt::format("a fit needs at least {} rated pictures, and there are {}",
                                         kFewestFitSamples, ratings.size()));
  }
  if (groups < kFewestFitGroups) {
    throw std::runtime_error(fmt::format(
        "cross-validation needs at least {} groups, and there are {}", kFewestFitGroups, groups));
  }
  if (std::ranges::min(ratings) == std::ranges::max(ratings)) {
    throw std::runtime_error(
        fmt::format("every rating is {}, so there is nothing to fit", ratings[0]));
  }
}

void stretch_to_scale(Model& model, RatingScale scale) {
  if (model.lowest < scale.lowest || model.highest > scale.highest) {
    throw std::runtime_error(fmt::format("the ratings run from {} to {}, off the scale {}-{}",
                                         model.lowest, model.highest, scale.lowest, scale.highest));
  }
  model.lowest = scale.lowest;
  model.highest = scale.highest;
}

}  // namespace

Fit fit_model(const Dataset& data, FitMethod method, std::optional<RatingScale> scale) {
  const std::size_t count = data.samples.size();
  std::vector<double> ratings(count);
  std::ranges::transform(data.samples, ratings.begin(), &Sample::rating);
  const std::size_t groups = group_numbers(data).size();
  check_fit_data(ratings, groups);
  check_fit_magnitudes(data);

  const bool singly = groups <= kMostGroupsLeftOutSingly;
  const unsigned repeats = singly || count >= kSamplesNeedingRepeats ? 1 : kRepeats;
  Fit fit{train_contenders(data, method).winner()};
  if (scale) stretch_to_scale(fit.model, *scale);
  fit.validation = singly ? "leave-one-out" : fmt::format("{}-fold", kOuterFolds);
  if (repeats > 1) fit.validation = "repeated " + fit.validation;
  if (groups < count) fit.validation += " by group";

  for (unsigned repeat = 0; repeat < repeats; ++repeat) {
    std::vector<double> chosen(count);
    std::vector<double> ridge(count);
    std::vector<double> network(count);
    const auto predict_held = [&](const Dataset& training, const std::vector<std::size_t>& held) {
      const Contenders contenders = train_contenders(training, method);
      for (const std::size_t i : held) {
        ridge[i] = contenders.ridge.predict(data.samples[i].values);
        network[i] = contenders.network.predict(data.samples[i].values);
        chosen[i] = contenders.network_wins ? network[i] : ridge[i];
        fit.rmse += std::pow(chosen[i] - ratings[i], 2) / static_cast<double>(count * repeats);
      }
    };
    for_each_fold(data, singly ? groups : kOuterFolds, repeat + 1, predict_held);
    fit.r += correlation(chosen, ratings) / repeats;
    fit.ridge_r += correlation(ridge, ratings) / repeats;
    fit.network_r += correlation(network, ratings) / repeats;
  }
  fit.rmse = std::sqrt(fit.rmse);
  return fit;
}

}  // namespace prismfft::scenic
