// Runs a transform as the stored results advise. Link prismfft::selector.
#include <complex>
#include <cstdio>
#include <prismfft/selector.hpp>
#include <vector>

int main() {
  const std::size_t n = 4096;
  const auto selector = prismfft::Selector::load("results");
  for (const auto& warning : selector.warnings()) std::fprintf(stderr, "%s\n", warning.c_str());

  const auto choice =
      selector.choose({.size = n, .type = prismfft::DataType::complex128, .threads = 2});
  const prismfft::Plan<double> plan(n, choice.options);

  std::vector<std::complex<double>> data(n, 1.0);
  plan.forward(data, data);
  std::printf("bin 0 is %g; %s\n", data[0].real(), choice.reason.c_str());
}
