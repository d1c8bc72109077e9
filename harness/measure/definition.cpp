#include "harness/measure/definition.hpp"

#include <algorithm>
#include <numbers>

namespace prismfft::harness {
namespace {

struct SymmetricKind {
  Kind kind;
  Kind inverse;
  bool sine;
  int extra_points;  // in half a period
  std::size_t input_halves;
  std::size_t output_halves;
};

constexpr SymmetricKind kSymmetricKinds[] = {
    {Kind::dct1, Kind::dct1, false, -1, 0, 0}, {Kind::dct2, Kind::dct3, false, 0, 1, 0},
    {Kind::dct3, Kind::dct2, false, 0, 0, 1},  {Kind::dct4, Kind::dct4, false, 0, 1, 1},
    {Kind::dst1, Kind::dst1, true, 1, 2, 2},   {Kind::dst2, Kind::dst3, true, 0, 1, 2},
    {Kind::dst3, Kind::dst2, true, 0, 2, 1},   {Kind::dst4, Kind::dst4, true, 0, 1, 1}};

const SymmetricKind& symmetric_kind(Kind kind) {
  return *std::ranges::find(kSymmetricKinds, kind, &SymmetricKind::kind);
}

}  // namespace

Wide reference_root(std::size_t a, std::size_t b, std::size_t n) {
  const auto step = static_cast<std::size_t>(static_cast<__uint128_t>(a) * b % n);
  return std::polar(1.0L, -2 * std::numbers::pi_v<long double> * step / n);
}

Definition::Definition(Kind kind, std::size_t length, bool inverse)
    : kind_(kind), length_(length), period_(length) {
  if (kind == Kind::hartley) of_cosine_ = of_sine_ = 1;
  if (kind == Kind::fourier || kind == Kind::hartley) return;
  if (inverse) kind_ = symmetric_kind(kind).inverse;
  const SymmetricKind& row = symmetric_kind(kind_);
  period_ = 2 * (length + row.extra_points);
  input_halves_ = row.input_halves;
  output_halves_ = row.output_halves;
  (row.sine ? of_sine_ : of_cosine_) = 2;
}

Wide Definition::phase(std::size_t input, std::size_t output) const {
  return reference_root(2 * input + input_halves_, 2 * output + output_halves_, 4 * period_);
}

Wide Definition::advance(std::size_t steps, std::size_t output) const {
  return reference_root(steps, 2 * output + output_halves_, 2 * period_);
}

long double Definition::weight(std::size_t input) const {
  const bool at_start = input == 0 && (kind_ == Kind::dct1 || kind_ == Kind::dct3);
  const bool at_end = input + 1 == length_ && (kind_ == Kind::dct1 || kind_ == Kind::dst3);
  return at_start || at_end ? 0.5L : 1;
}

Wide Definition::kept_part(const Wide& phase) const {
  return kind_ == Kind::fourier ? phase : of_cosine_ * phase.real() - of_sine_ * phase.imag();
}

}  // namespace prismfft::harness
