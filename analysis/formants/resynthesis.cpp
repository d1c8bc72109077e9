#include <algorithm>
#include <map>

#include "analysis/formants/checks.hpp"
#include "analysis/formants/plane.hpp"

namespace prismfft::formants {
namespace {

constexpr double kFadeSeconds = 0.005;

/// Adds pieces that join end to end as one sinusoid.
void add_sinusoid(std::span<const Trajectory> pieces, double rate, const Plane& plane,
                  std::vector<float>& sound) {
  const auto sample_at = [&](double time) {
    return static_cast<std::size_t>(std::clamp<double>(std::ceil(time * rate), 0, sound.size()));
  };
  double phase = 0;
  for (const Trajectory& piece : pieces) {
    const double from = plane.height(piece.start_frequency);
    const double to = plane.height(piece.end_frequency);
    for (std::size_t n = sample_at(piece.start), end = sample_at(piece.end); n < end; ++n) {
      const double time = n / rate;
      const double share = (time - piece.start) / (piece.end - piece.start);
      const double frequency = plane.frequency(std::lerp(from, to, share));
      phase += 2 * std::numbers::pi * frequency / rate;
      if (2 * frequency >= rate) continue;
      const double inside = std::min(time - pieces.front().start, pieces.back().end - time);
      const double level = std::min(std::lerp(piece.start_level, piece.end_level, share), 200.0);
      sound[n] += static_cast<float>(std::min(1.0, inside / kFadeSeconds) *
                                     std::exp(level * std::numbers::ln10 / 20) * std::sin(phase));
    }
  }
}

}  // namespace

std::vector<float> resynthesise(std::span<const Trajectory> trajectories, double rate,
                                double duration, Axis axis) {
  require_resynthesis_fits(rate, duration);
  std::map<std::size_t, std::vector<Trajectory>> glides;
  for (const Trajectory& piece : trajectories) {
    require_within("frequency", piece.start_frequency, 1e-9, 1e12);
    require_within("frequency", piece.end_frequency, 1e-9, 1e12);
    require_within("end of a trajectory", piece.end, piece.start, 1e12);
    glides[piece.glide].push_back(piece);
  }
  std::vector<float> sound(std::llround(duration * rate));
  for (auto& [number, pieces] : glides) {
    std::ranges::stable_sort(pieces, {}, &Trajectory::start);
    std::size_t first = 0;
    for (std::size_t end = 1; end <= pieces.size(); ++end) {
      if (end < pieces.size() && pieces[end].start == pieces[end - 1].end) continue;
      add_sinusoid(std::span(pieces).subspan(first, end - first), rate, {axis}, sound);
      first = end;
    }
  }
  constexpr float kLoudest = 0.98F;
  float peak = kLoudest;
  for (const float sample : sound) peak = std::max(peak, std::abs(sample));
  for (float& sample : sound) sample *= kLoudest / peak;
  return sound;
}

}  // namespace prismfft::formants
