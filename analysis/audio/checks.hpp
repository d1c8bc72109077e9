// Checks on what callers give the analyses of sound. They throw std::invalid_argument.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace prismfft::audio {

/// Names the value and the range. NaN is in no range.
void require_within(std::string_view name, double value, double least, double most);
void require_rate(double rate);
void require_a4(double a4);

std::size_t place_of_name(const std::vector<std::string>& names, const std::string& name);

/// `names` are in the order of the enumeration.
template <typename Enum>
Enum enum_named(const std::vector<std::string>& names, const std::string& name) {
  return static_cast<Enum>(place_of_name(names, name));
}

/// The door of a stream: checks its rate and its samples, and keeps its time.
class Intake {
 public:
  explicit Intake(double rate) : rate_(rate) { require_rate(rate); }

  /// Throws for an unusable sample, and after close().
  void admit(std::span<const float> samples);
  /// False if it was closed already.
  bool close();

  double rate() const { return rate_; }
  double seconds() const { return static_cast<double>(samples_) / rate_; }

 private:
  double rate_;
  std::size_t samples_ = 0;
  bool open_ = true;
};

}  // namespace prismfft::audio
