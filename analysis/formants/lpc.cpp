#include "analysis/formants/lpc.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>

#include "analysis/formants/checks.hpp"
#include "analysis/formants/kernels.hpp"

namespace prismfft::formants {
namespace {

// White noise this far below the signal keeps the equations of a pure tone from being singular.
constexpr double kConditioning = 1e-9;

/// A Givens rotation that moves spare[from] into main[from].
void rotate_into(std::vector<double>& main, std::vector<double>& spare, std::size_t from) {
  const double length = std::sqrt(main[from] * main[from] + spare[from] * spare[from]);
  if (length == 0) return;
  const double cosine = main[from] / length;
  const double sine = spare[from] / length;
#pragma omp simd
  for (std::size_t i = from; i < main.size(); ++i) {
    const double turned = cosine * main[i] + sine * spare[i];
    spare[i] = cosine * spare[i] - sine * main[i];
    main[i] = turned;
  }
}

/// The Cholesky factor, column by column, of the matrix with this first column whose entries change
/// by gained[i] gained[j] - lost[i] lost[j] down each diagonal. The generalised Schur algorithm
/// takes O(p^2) steps where a dense factorisation takes O(p^3). Empty if it is not definite.
std::vector<double> displaced_cholesky(std::vector<double> column, std::vector<double> gained,
                                       std::vector<double> lost) {
  const std::size_t size = column.size();
  const double corner = std::sqrt(column[0]);
  for (double& entry : column) entry /= corner;
  std::vector<double> negative = column;
  negative[0] = 0;

  std::vector<double> factor(size * size);
  for (std::size_t k = 0; k < size; ++k) {
    rotate_into(column, gained, k);
    rotate_into(negative, lost, k);
    const double reflection = negative[k] / column[k];
    if (!(std::abs(reflection) < 1)) return {};
    const double shrink = std::sqrt((1 - reflection) * (1 + reflection));
    const double stretch = 1 / shrink;
#pragma omp simd
    for (std::size_t i = k; i < size; ++i) {
      column[i] = (column[i] - reflection * negative[i]) * stretch;
      negative[i] = shrink * negative[i] - reflection * column[i];
      factor[k * size + i] = column[i];
    }
    std::shift_right(column.begin(), column.end(), 1);
  }
  return factor;
}

std::vector<double> hann_window(std::size_t size) {
  std::vector<double> window(size);
  for (std::size_t i = 0; i < size; ++i) {
    window[i] = 0.5 - 0.5 * std::cos(2 * std::numbers::pi * (i + 0.5) / size);
  }
  return window;
}

}  // namespace

std::vector<double> levinson(std::span<const double> lags) {
  double error = lags[0] * (1 + kConditioning);
  // The model is kept backwards too, so that both loops run forwards through memory.
  const std::size_t size = lags.size();
  std::vector<double> model(2 * size);
  double* backwards = &model.back();
  model[0] = *backwards = 1;
  for (std::size_t order = 1; order < size; ++order) {
    if (!(error > 0)) return {};
    const double reflection = -dot_product(backwards--, &lags[1], order) / error;
#pragma omp simd
    for (std::size_t i = 0; i <= order; ++i) {
      const double ahead = model[i];
      model[i] += reflection * backwards[i];
      backwards[i] += reflection * ahead;
    }
    error *= 1 - reflection * reflection;
  }
  model.resize(error > 0 ? size : 0);
  return model;
}

std::vector<double> covariance_model(std::span<const double> frame, std::size_t order) {
  const std::size_t size = frame.size();
  std::vector<double> products(order + 1);
  for (std::size_t lag = 0; lag <= order; ++lag) {
    products[lag] = dot_product(&frame[order], &frame[order - lag], size - order);
  }
  std::vector<double> column(order), gained(order), lost(order);
  for (std::size_t i = 0; i < order; ++i) {
    gained[i] = frame[order - 1 - i];
    lost[i] = frame[size - 1 - i];
    column[i] = products[i] + gained[0] * gained[i] - lost[0] * lost[i];
  }
  gained[0] = lost[0] = 0;
  column[0] += kConditioning * dot_product(frame.data(), frame.data(), size);
  if (!(column[0] > 0)) return {};
  const std::vector<double> factor = displaced_cholesky(column, gained, lost);
  if (factor.empty()) return {};

  std::vector<double> model(order + 1, 1);
  double* solution = &model[1];
  for (std::size_t i = 0; i < order; ++i) solution[i] = -products[i + 1];
  for (std::size_t k = 0; k < order; ++k) {
    solution[k] /= factor[k * order + k];
    for (std::size_t i = k + 1; i < order; ++i) solution[i] -= factor[k * order + i] * solution[k];
  }
  for (std::size_t k = order; k-- > 0;) {
    const double* diagonal = &factor[k * order + k];
    solution[k] -= dot_product(diagonal + 1, solution + k + 1, order - k - 1);
    solution[k] /= *diagonal;
  }
  return model;
}

FrameSpectrum::FrameSpectrum(std::size_t frame_size, std::size_t padding)
    : window_(hann_window(frame_size)),
      padded_(std::bit_ceil(frame_size + padding)),
      plan_(padded_.size()),
      bins_(plan_.bins()),
      power_(plan_.bins()) {
  for (double& weight : window_) weight *= 4.0 / frame_size;
}

std::span<const double> FrameSpectrum::analyse(std::span<const double> frame) {
#pragma omp simd
  for (std::size_t i = 0; i < window_.size(); ++i) padded_[i] = frame[i] * window_[i];
  std::fill(padded_.begin() + window_.size(), padded_.end(), 0);
  plan_.forward(padded_, bins_);
  for (std::size_t k = 0; k < bins_.size(); ++k) {
    power_[k] = bins_[k].real() * bins_[k].real() + bins_[k].imag() * bins_[k].imag();
  }
  return power_;
}

std::vector<double> FrameSpectrum::autocorrelation_model(std::size_t order) {
  std::ranges::copy(power_, bins_.begin());
  plan_.inverse(bins_, padded_);
  return levinson(std::span(padded_).first(order + 1));
}

std::vector<double> linear_prediction(std::span<const double> frame, std::size_t order,
                                      LpcMethod method) {
  require_order_fits(order, frame.size(), method);
  if (method == LpcMethod::covariance) return covariance_model(frame, order);
  FrameSpectrum spectrum(frame.size(), order);
  spectrum.analyse(frame);
  return spectrum.autocorrelation_model(order);
}

}  // namespace prismfft::formants
