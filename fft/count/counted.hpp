// A number that counts what is done to it, so that running an algorithm gives its exact cost.
#pragma once

#include <cstdint>
#include <type_traits>

namespace prismfft::detail {

/// Real floating-point operations. A subtraction is an addition; a change of sign is free.
struct OperationCount {
  std::uint64_t multiplications = 0;
  std::uint64_t additions = 0;

  OperationCount& operator+=(const OperationCount& other) {
    multiplications += other.multiplications;
    additions += other.additions;
    return *this;
  }
  bool operator==(const OperationCount&) const = default;
};

/// Carries its value too, so a test can check that the counted run is a correct one.
class Counted {
 public:
  Counted() = default;
  explicit Counted(double value) : value_(value) {}
  double value() const { return value_; }

  /// The operations that `work` does on Counted numbers in this thread.
  template <typename Work>
  static OperationCount tally(Work&& work) {
    const OperationCount before = total();
    work();
    return {total().multiplications - before.multiplications, total().additions - before.additions};
  }

  friend Counted operator+(Counted a, Counted b) {
    ++total().additions;
    return Counted(a.value_ + b.value_);
  }
  friend Counted operator-(Counted a, Counted b) {
    ++total().additions;
    return Counted(a.value_ - b.value_);
  }
  friend Counted operator*(Counted a, Counted b) {
    ++total().multiplications;
    return Counted(a.value_ * b.value_);
  }
  friend Counted operator-(Counted a) { return Counted(-a.value_); }

 private:
  static OperationCount& total() {
    thread_local OperationCount count;
    return count;
  }

  double value_ = 0;
};

/// What the twiddle tables for data of type T are made of.
template <typename T>
using Twiddle = std::conditional_t<std::is_same_v<T, Counted>, double, T>;

}  // namespace prismfft::detail
