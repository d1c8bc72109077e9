#include "harness/measure/buffers.hpp"

#include <algorithm>

#include "harness/measure/memory_meter.hpp"
#include "harness/timing/stopwatch.hpp"

namespace prismfft::harness {

std::byte* Buffers::array(Role role, std::size_t bytes) {
  detail::AlignedVector<std::byte>& found = arrays_[{role, bytes}];
  if (found.empty()) {
    const Stopwatch watch;
    const double heap_before = heap_in_use().value_or(0);
    found.resize(bytes + detail::kCacheLine);  // with room to be used off its alignment
    usage_.new_bytes += bytes;
    usage_.heap_bytes += heap_in_use().value_or(0) - heap_before;
    usage_.seconds += watch.seconds();
  }
  usage_.lent_bytes += bytes;
  return found.data();
}

Arrays Buffers::lend(std::size_t in_bytes, std::size_t out_bytes, Layout layout,
                     bool overwrites_input) {
  if (layout == Layout::in_place) {
    std::byte* both = array(Role::overwritten, std::max(in_bytes, out_bytes));
    return {both, both};
  }
  // Aligned as a std::complex<double> must be, and for no vector.
  const std::size_t shift = layout == Layout::unaligned ? sizeof(double) : 0;
  return {array(overwrites_input ? Role::overwritten : Role::input, in_bytes) + shift,
          array(Role::output, out_bytes) + shift};
}

Arrays Buffers::lend(const Signal& signal, Layout layout, bool overwrites_input) {
  return lend(signal.input().bytes(), signal.output().bytes(), layout, overwrites_input);
}

void Buffers::zero_overwritten() {
  for (auto& [key, bytes] : arrays_) {
    if (key.first == Role::overwritten) std::ranges::fill(bytes, std::byte{0});
  }
}

}  // namespace prismfft::harness
