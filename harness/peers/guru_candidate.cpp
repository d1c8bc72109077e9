// Any problem in one process, through the guru planner.
#include <algorithm>
#include <array>
#include <stdexcept>
#include <vector>

#include "harness/peers/fftw_candidate.hpp"

namespace prismfft::harness {
namespace {

/// fftw_iodim64.
struct GuruAxis {
  std::ptrdiff_t length;
  std::ptrdiff_t in_stride;
  std::ptrdiff_t out_stride;
};

/// What ends the names of the planner and of its execute function.
std::string guru_family(const Case& what) {
  if (what.problem.kind != Kind::fourier) return "r2r";
  if (!is_real(what.problem.type)) return "dft";
  return what.inverse ? "dft_c2r" : "dft_r2c";
}

/// fftw_r2r_kind.
int guru_kind(Kind kind, bool inverse) {
  struct Numbers {
    Kind kind;
    int forward;
    int inverse;
  };
  constexpr std::array<Numbers, 9> kNumbers{{{Kind::hartley, 2, 2},
                                             {Kind::dct1, 3, 3},
                                             {Kind::dct2, 5, 4},
                                             {Kind::dct3, 4, 5},
                                             {Kind::dct4, 6, 6},
                                             {Kind::dst1, 7, 7},
                                             {Kind::dst2, 9, 8},
                                             {Kind::dst3, 8, 9},
                                             {Kind::dst4, 10, 10}}};
  const Numbers& numbers = *std::ranges::find(kNumbers, kind, &Numbers::kind);
  return inverse ? numbers.inverse : numbers.forward;
}

class GuruCandidate final : public FftwCandidate {
 public:
  GuruCandidate(const FftwLibrary& library, const FftwPlanning& planning, const Setup& setup)
      : FftwCandidate(library, setup.trial.what),
        signal_(setup.trial),
        family_(guru_family(setup.trial.what)),
        arrays_(setup.buffers.lend(signal_, setup.trial.layout, family_ == "dft_c2r")) {
    hold_whole(signal_, arrays_);
    describe_axes();
    make_plan(setup.trial, planning, [&] {
      void* plan = call_planner(planning.flags());
      if (plan != nullptr || loops_.empty() || !library.has("execute_" + family_)) return plan;
      // Some libraries take only one loop, or none, and a user would write the rest.
      while (plan == nullptr && !loops_.empty()) {
        take_out_first_loop();
        plan = call_planner(planning.flags());
      }
      execute_on_ = library.function<void(void*, void*, void*)>("execute_" + family_);
      return plan;
    });
    if (execute_on_ != nullptr) facts_.ran += " in a loop";
  }

  void run() override {
    if (execute_on_ == nullptr) return FftwCandidate::run();
    run_outer_loops(0, static_cast<std::byte*>(arrays_.in), static_cast<std::byte*>(arrays_.out));
  }

 private:
  /// A real-to-real transform of complex data is one of its real parts and one of the imaginary.
  std::ptrdiff_t parts() const { return family_ == "r2r" && !signal_.points().real ? 2 : 1; }

  void describe_axes() {
    const auto describe = [&](std::size_t axis) {
      return GuruAxis{static_cast<std::ptrdiff_t>(signal_.points().extents[axis]),
                      parts() * static_cast<std::ptrdiff_t>(signal_.input().stride(axis)),
                      parts() * static_cast<std::ptrdiff_t>(signal_.output().stride(axis))};
    };
    for (const int axis : signal_.axes()) axes_.push_back(describe(axis));
    if (parts() == 2) loops_.push_back({2, 1, 1});
    for (int axis = 0; axis < std::ssize(signal_.points().extents); ++axis) {
      if (std::ranges::count(signal_.axes(), axis) == 0) loops_.push_back(describe(axis));
    }
  }

  void take_out_first_loop() {
    GuruAxis& loop = outer_loops_.emplace_back(loops_.front());
    loops_.erase(loops_.begin());
    loop.in_stride *= static_cast<std::ptrdiff_t>(signal_.input().value_bytes()) / parts();
    loop.out_stride *= static_cast<std::ptrdiff_t>(signal_.output().value_bytes()) / parts();
  }

  void* call_planner(unsigned flags) const {
    const auto call = [&]<typename... Extra>(Extra... extra) {
      using Planner =
          void*(int, const GuruAxis*, int, const GuruAxis*, void*, void*, Extra..., unsigned);
      return library_.function<Planner>("plan_guru64_" + family_)(
          static_cast<int>(axes_.size()), axes_.data(), static_cast<int>(loops_.size()),
          loops_.data(), arrays_.in, arrays_.out, extra..., flags);
    };
    if (family_ == "dft") return call(fftw_sign(signal_));
    if (family_ != "r2r") return call();
    const std::vector<int> kinds(axes_.size(), guru_kind(signal_.kind(), signal_.inverse()));
    return call(kinds.data());
  }

  void run_outer_loops(std::size_t depth, std::byte* in, std::byte* out) const {
    if (depth == outer_loops_.size()) return execute_on_(plan_.get(), in, out);
    const GuruAxis& loop = outer_loops_[depth];
    for (std::ptrdiff_t index = 0; index < loop.length; ++index) {
      run_outer_loops(depth + 1, in + index * loop.in_stride, out + index * loop.out_stride);
    }
  }

  Signal signal_;
  std::string family_;
  Arrays arrays_;
  std::vector<GuruAxis> axes_;
  std::vector<GuruAxis> loops_;
  std::vector<GuruAxis> outer_loops_;  // with strides in bytes
  void (*execute_on_)(void*, void*, void*) = nullptr;
};

}  // namespace

void require_guru_fit(const FftwLibrary& library, const Case& what) {
  library.require("plan_guru64_" + guru_family(what));
}

std::unique_ptr<Candidate> make_guru_candidate(const FftwLibrary& library,
                                               const FftwPlanning& planning, const Setup& setup) {
  return std::make_unique<GuruCandidate>(library, planning, setup);
}

}  // namespace prismfft::harness
