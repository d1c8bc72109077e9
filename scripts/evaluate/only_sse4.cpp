// Preloaded, this keeps a program that links Highway's shared library to SSE4.
//   c++ -shared -fPIC scripts/evaluate/only_sse4.cpp -lhwy -o only_sse4.so
#include <hwy/targets.h>

[[gnu::constructor]] static void disable_wider_targets() {
  hwy::DisableTargets(HWY_AVX2 | HWY_AVX3 | HWY_AVX3_DL);
}
