// Type 4 of an odd size, as a Hartley line between two permutations with signs.
//
// With a = 2n + 1 and b = 2k + 1, the kernel is cos(2 pi a b / 8N). As 8 and N are coprime, that
// angle is the sum of pi N a b / 4 and 2 pi v a b / N, where 8 v = 1 mod N. The first has a cosine
// and a sine of +-1 / sqrt 2, whose signs are products of a sign for each of N, a and b.
#include <numbers>

#include "fft/plan/kinds.hpp"
#include "fft/solvers/composite.hpp"

namespace prismfft::detail {
namespace {

constexpr std::size_t kLargestPermutedSize = std::size_t{1} << 32;

/// The sign of cos(pi m / 4), and whether sin(pi m / 4) has the other, for odd m.
int cosine_sign(std::size_t m) { return m % 8 == 1 || m % 8 == 7 ? 1 : -1; }
bool signs_differ(std::size_t m) { return m % 4 == 3; }

template <typename T>
class PermutedKernel final : public LineKernel<T> {
 public:
  explicit PermutedKernel(const Blueprint<T>& blueprint)
      : LineKernel<T>(blueprint.task),
        size_(blueprint.task.size()),
        line_(this->adopt(blueprint.step(0))),
        samples_(this->reserve(size_)),
        hartley_(this->output_for(samples_, size_)),
        sources_(2 * size_),
        signs_(2 * size_) {
    const bool sine = is_sine(blueprint.task.axis().kind);
    const auto residue = [&](std::size_t value, bool negated) {
      return (negated ? size_ - value % size_ : value) % size_;
    };
    const std::size_t eighth = ((8 - size_ % 8) * size_ + 1) / 8;
    for (std::size_t i = 0; i < size_; ++i) {
      const std::size_t odd = 2 * i + 1;
      const std::size_t place = residue(odd, signs_differ(odd));
      // The sine transform has its samples backwards, and negates every other coefficient.
      sources_[place] = static_cast<std::uint32_t>(sine ? size_ - 1 - i : i);
      signs_[place] = static_cast<T>(cosine_sign(odd));
      sources_[size_ + i] = static_cast<std::uint32_t>(
          residue(odd % size_ * eighth, signs_differ(odd) == signs_differ(size_)));
      signs_[size_ + i] =
          static_cast<T>(cosine_sign(size_) * cosine_sign(odd) * (sine && i % 2 == 1 ? -1 : 1));
    }
    this->count_table(bytes_of(sources_) + bytes_of(signs_));
  }

  void run(Direction direction, const T* in, T* out, std::byte* scratch,
           Team* team) const override {
    T* samples = samples_.in(scratch);
    T* hartley = hartley_.in(scratch);
    sweep<T>(this->loops().pick_weighted,
             {.in = in, .out = samples, .table = signs_.data(), .indices = sources_.data()}, size_,
             team);
    line_.run(Direction::forward, samples, hartley, this->for_steps(scratch), team);
    sweep<T>(this->loops().pick_weighted,
             {.in = hartley,
              .out = out,
              .table = signs_.data() + size_,
              .scale = this->scale(direction, std::numbers::sqrt2),
              .indices = sources_.data() + size_},
             size_, team);
  }

 private:
  std::size_t size_;
  const Kernel<T>& line_;
  Buffer<T> samples_;
  Buffer<T> hartley_;
  // For the way in, and then for the way out.
  std::vector<std::uint32_t> sources_;
  Table<T> signs_;
};

std::optional<Breakdown> fit_permuted(const Task& task, const Recipe& /*step*/) {
  if (task.is_array() || type_of(task.axis().kind) != 4 || task.size() % 2 == 0 ||
      task.size() >= kLargestPermutedSize) {
    return std::nullopt;
  }
  Task hartley = line_of(task, Kind::hartley, Domain::real, task.size());
  hartley.axes[0].radices = task.axis().radices;
  const auto size = static_cast<double>(task.size());
  return Breakdown{30 + 4 * size, {{hartley}}, 4 * size};
}

}  // namespace

Solver permuted_solver() {
  return {"permuted", Algorithm::automatic, fit_permuted, kBuilds<PermutedKernel>};
}

}  // namespace prismfft::detail
