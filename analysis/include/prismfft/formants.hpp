// Resonances of a sound and their paths through time. Times are seconds and frequencies Hz.
// Samples and errors are as in notes.hpp; finish() throws std::runtime_error if most of the sound
// was clipped.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

namespace prismfft::formants {

enum class LpcMethod { autocorrelation, covariance };

/// The coefficients 1, a1 ... of the all-pole model 1 / (1 + a1/z + ...), or none for a silent
/// frame. Autocorrelation applies a Hann window; covariance needs twice `order` samples.
std::vector<double> linear_prediction(std::span<const double> frame, std::size_t order,
                                      LpcMethod method);

struct Resonance {
  double frequency = 0;
  double bandwidth = 0;  ///< negative for a pole outside the unit circle
};

/// The complex pole pairs of such a model, by rising frequency.
std::vector<Resonance> find_resonances(std::span<const double> coefficients, double rate);

/// One resonance in one frame. The points of a frame share its time.
struct Point {
  double time = 0;
  double frequency = 0;
  double level = -20;  ///< amplitude in dB
};

/// A straight line on the chosen frequency axis. A curved glide is several, joined end to end.
struct Trajectory {
  double start = 0;
  double end = 0;
  double start_frequency = 0;
  double end_frequency = 0;
  double start_level = 0;  ///< dB
  double end_level = 0;
  std::size_t glide = 0;      ///< shared by the pieces of one glide
  std::size_t points = 0;     ///< that the line is fitted to
  std::size_t recovered = 0;  ///< of those, the ones that the second look found

  /// Octaves per second.
  double slope() const;
};

enum class Axis { log, linear };

struct HoughOptions {
  Axis axis = Axis::log;
  std::size_t slope_bins = 200;
  std::size_t intercept_bins = 200;
  /// Octaves per second, or Hz per second on the linear axis.
  std::optional<double> min_slope{};
  std::optional<double> max_slope{};
  /// A line's frequency at the start of the frames that vote together.
  std::optional<double> min_intercept{};
  std::optional<double> max_intercept{};
  /// The votes that a peak must exceed; by default the accumulator's mean + 2 sigma.
  std::optional<double> threshold{};
  std::size_t peak_size = 3;  ///< a peak tops its 3x3 or 5x5 neighbours
  /// Without this every peak is reported as the line of its cell, untested and with no ends.
  bool fit = true;
};

/// Trajectories through points in any order, sorted by start.
std::vector<Trajectory> find_trajectories(std::span<const Point> points,
                                          const HoughOptions& options = {});

struct ResonanceOptions {
  std::size_t order = 200;  ///< from 2 to 200
  LpcMethod method = LpcMethod::autocorrelation;
  double frame = 0.04;
  double hop = 0.01;
  double dynamic_range = 60;  ///< dB below a frame's strongest resonance
  /// Model the low frequencies apart, at lower rates and in longer frames.
  bool split_bands = true;
  /// Move each pole to the spectral peak that it stands on, and drop those on none.
  bool polish = true;
  bool second_look = true;
  bool allow_clipping = false;
};

/// Trajectories of a mono stream, in bounded memory. Each call returns those that are complete,
/// and all of them together are sorted by start.
class TrajectoryTracker {
 public:
  explicit TrajectoryTracker(double rate, const ResonanceOptions& resonances = {},
                             const HoughOptions& hough = {});
  TrajectoryTracker(TrajectoryTracker&&) noexcept;
  TrajectoryTracker& operator=(TrajectoryTracker&&) noexcept;
  ~TrajectoryTracker();
  std::vector<Trajectory> push(std::span<const float> samples);
  std::vector<Trajectory> finish();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// One sinusoid for each glide, from time 0 to `duration`, scaled down if it would clip.
std::vector<float> resynthesise(std::span<const Trajectory> trajectories, double rate,
                                double duration, Axis axis = Axis::log);

struct SyntheticOptions {
  std::size_t tracks = 1;
  std::size_t frames = 50;
  double hop = 0.03;
  /// Starting frequencies and slopes are uniform in their ranges.
  double min_frequency = 50;
  double max_frequency = 22050;
  double min_slope = -0.5;
  double max_slope = 0;
  Axis axis = Axis::log;
  double nyquist = 22050;  ///< noise is uniform below this, and tracks end there
  double noise = 0;        ///< the share of all points that are random, below 1
  double missing = 0;      ///< the chance that a track's point is left out
  double jitter = 0;       ///< the relative standard deviation of a track's points
  std::uint64_t seed = 1;
};

struct SyntheticTracks {
  std::vector<Trajectory> tracks;
  std::vector<Point> points;
};

SyntheticTracks generate_tracks(const SyntheticOptions& options);

struct SpeechFrame {
  double time = 0;
  /// All 0 where there is nothing to measure.
  double f1 = 0;
  double f2 = 0;
  double f3 = 0;
};

/// F1 to F3 of a mono stream, in bounded memory. `ceiling` has Praat's meaning: the frequency below
/// which the speaker has about five formants.
class SpeechTracker {
 public:
  explicit SpeechTracker(double rate, double ceiling = 5500, bool allow_clipping = false);
  SpeechTracker(SpeechTracker&&) noexcept;
  SpeechTracker& operator=(SpeechTracker&&) noexcept;
  ~SpeechTracker();
  std::vector<SpeechFrame> push(std::span<const float> samples);
  std::vector<SpeechFrame> finish();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace prismfft::formants
