// Linear prediction. A model is its coefficients 1, a1 ... ap; an empty one means "no model".
#pragma once

#include <complex>
#include <span>
#include <vector>

#include "prismfft/fft.hpp"
#include "prismfft/formants.hpp"

namespace prismfft::formants {

/// The model of order lags.size() - 1 with this autocorrelation, by the Levinson-Durbin recursion.
std::vector<double> levinson(std::span<const double> lags);

/// The model with the least prediction error inside the frame.
std::vector<double> covariance_model(std::span<const double> frame, std::size_t order);

/// The power spectrum of Hann-windowed frames of one size, and the autocorrelation that it implies.
class FrameSpectrum {
 public:
  /// At least `padding` zeros follow each frame, and no model may have a higher order.
  FrameSpectrum(std::size_t frame_size, std::size_t padding);

  /// Scaled so that a sinusoid of amplitude A peaks at A^2. Valid until the next call.
  std::span<const double> analyse(std::span<const double> frame);
  /// Of the frame that was analysed last.
  std::vector<double> autocorrelation_model(std::size_t order);
  std::size_t transform_size() const { return padded_.size(); }

 private:
  std::vector<double> window_;
  std::vector<double> padded_;
  RealPlan<double> plan_;
  std::vector<std::complex<double>> bins_;
  std::vector<double> power_;
};

}  // namespace prismfft::formants
