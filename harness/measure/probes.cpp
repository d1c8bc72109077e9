#include "harness/measure/probes.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>

#include "harness/measure/definition.hpp"

namespace prismfft::harness {
namespace {

constexpr std::size_t kProbesEachWay = 8;
constexpr std::size_t kProbeBlock = 1024;

/// The points or the bins, as this rank holds them.
struct ProbedSide {
  const Grid& grid;
  const Pieces& pieces;
  bool is_input;  // made again from the signal, since a peer may have overwritten it
  long double scale;
};

bool is_batch_axis(const Signal& signal, std::size_t axis) {
  return std::ranges::count(signal.axes(), static_cast<int>(axis)) == 0;
}

/// Transforms of a batch are probed together, with weights that tell them apart.
long double batch_weight(const Signal& signal, std::size_t axis, std::size_t index) {
  return 0.5L +
         static_cast<long double>(signal.bits(~(index * kMaxDimensions + axis)) % 1024) / 1024;
}

/// What each index along one axis of the source gives to one place on that axis of the target.
/// From the bins, a Fourier sum is a conjugated forward one.
class AxisFactors {
 public:
  AxisFactors(const Signal& signal, std::size_t axis, std::size_t place, bool from_bins)
      : signal_(signal),
        axis_(axis),
        place_(place),
        length_(signal.points().extents[axis]),
        from_bins_(from_bins) {
    if (is_batch_axis(signal, axis)) return;
    definition_.emplace(signal.kind(), length_, from_bins);
    for (std::size_t step = 0; step < std::min(length_, kProbeBlock); ++step) {
      steps_.push_back(definition_->advance(step, place));
    }
  }

  /// The sum of values, each times its factor. They start at `index`, and stay in its block.
  Wide weigh(std::size_t index, std::span<const std::complex<double>> values) {
    move_to_block(index - index % kProbeBlock);
    const Wide* factors = (is_fourier() ? steps_ : block_).data() + index % kProbeBlock;
    Wide sum;
    for (std::size_t j = 0; j < values.size(); ++j) sum += times(values[j], factors[j]);
    if (from_bins_ && signal_.halved_axis() == axis_) {
      // The bins of a real signal also stand for their mirror images, but for those at the ends.
      const std::size_t last = values.size() - 1;
      sum *= 2;
      if (index == 0) sum -= times(values[0], factors[0]);
      if (2 * (index + last) == length_) sum -= times(values[last], factors[last]);
    }
    return is_fourier() ? times(sum, first_) : sum;
  }

  Wide factor(std::size_t index) {
    const std::complex<double> one = 1;
    return weigh(index, {&one, 1});
  }

  /// How much of the target's value at `index` the sum should come to.
  long double share_of(std::size_t index) const {
    if (!definition_) return batch_weight(signal_, axis_, index);
    return index == place_ ? 1 : 0;
  }

 private:
  bool is_fourier() const { return definition_ && signal_.kind() == Kind::fourier; }

  void move_to_block(std::size_t start) {
    if (std::exchange(start_, start) == start) return;
    if (definition_) {
      first_ = definition_->phase(start, place_) / (from_bins_ ? definition_->period() : 1.0L);
    }
    if (is_fourier()) return;
    block_.resize(std::min(kProbeBlock, length_ - start));
    for (std::size_t j = 0; j < block_.size(); ++j) {
      block_[j] = definition_ ? definition_->kept_part(times(first_, steps_[j])) *
                                    definition_->weight(start + j)
                              : share_of(start + j);
    }
  }

  const Signal& signal_;
  std::size_t axis_;
  std::size_t place_;
  std::size_t length_;
  bool from_bins_;
  std::optional<Definition> definition_;  // none along a batch
  std::vector<Wide> steps_;               // the phases within a block, over that of its first index
  std::size_t start_ = SIZE_MAX;
  Wide first_;
  std::vector<Wide> block_;  // whole factors, where they are not products of those two
};

struct Probe {
  std::vector<AxisFactors> axes;
  Wide residual;
};

/// Calls visit(piece, position in it, index on each axis, count) for runs along the last axis that
/// stay within one block of it.
template <typename Visit>
void for_each_probed_run(const ProbedSide& side, const Visit& visit) {
  const std::vector<std::size_t>& extents = side.grid.extents;
  std::vector<std::size_t> index(extents.size());
  for (const Piece& piece : side.pieces) {
    for (std::size_t done = 0, count = 0; done < piece.count; done += count) {
      for (std::size_t axis = extents.size(), rest = piece.offset + done; axis-- > 0;) {
        index[axis] = rest % extents[axis];
        rest /= extents[axis];
      }
      count = std::min({kProbeBlock - index.back() % kProbeBlock, extents.back() - index.back(),
                        piece.count - done});
      visit(piece, done, index, count);
    }
  }
}

class ProbeSet {
 public:
  ProbeSet(const Signal& signal, const Grid& target, bool from_bins)
      : signal_(signal), from_bins_(from_bins), probes_(kProbesEachWay) {
    std::uint64_t draw = from_bins ? 1000 : 2000;
    for (Probe& probe : probes_) {
      for (std::size_t axis = 0; axis < target.extents.size(); ++axis) {
        probe.axes.emplace_back(signal, axis, signal.bits(draw++) % target.extents[axis],
                                from_bins);
      }
    }
  }

  void add_sums(const ProbedSide& source) {
    std::vector<std::complex<double>> values;
    for_each_probed_run(source, [&](const Piece& piece, std::size_t first,
                                    const std::vector<std::size_t>& index, std::size_t count) {
      values.resize(count);
      for (std::size_t j = 0; j < count; ++j) values[j] = value(source, piece, first + j);
      for (Probe& probe : probes_) {
        Wide sum = probe.axes.back().weigh(index.back(), values);
        for (std::size_t axis = 0; axis + 1 < index.size(); ++axis) {
          sum = times(sum, probe.axes[axis].factor(index[axis]));
        }
        probe.residual += sum * source.scale;
      }
    });
  }

  void subtract_values(const ProbedSide& target) {
    for_each_probed_run(target, [&](const Piece& piece, std::size_t first,
                                    const std::vector<std::size_t>& index, std::size_t count) {
      for (Probe& probe : probes_) {
        long double of_run = target.scale;
        for (std::size_t axis = 0; axis + 1 < index.size(); ++axis) {
          of_run *= probe.axes[axis].share_of(index[axis]);
        }
        for (std::size_t j = 0; j < count && of_run != 0; ++j) {
          const long double share = probe.axes.back().share_of(index.back() + j);
          if (share != 0)
            probe.residual -= Wide(value(target, piece, first + j)) * (share * of_run);
        }
      }
    });
  }

  /// Appends the residuals, in units of the root mean square of the probed side.
  void append_to(std::vector<Wide>& terms, long double unit) const {
    const bool real = from_bins_ && signal_.points().real;
    for (const Probe& probe : probes_) {
      terms.push_back((real ? Wide(probe.residual.real()) : probe.residual) / unit);
    }
  }

 private:
  std::complex<double> value(const ProbedSide& side, const Piece& piece, std::size_t i) const {
    const auto found = side.is_input ? signal_.at(piece.offset + i) : value_in(piece, side.grid, i);
    return from_bins_ ? std::conj(found) : found;
  }

  const Signal& signal_;
  bool from_bins_;
  std::vector<Probe> probes_;
};

}  // namespace

std::vector<Wide> probe_terms(const Signal& signal, const Pieces& input, const Pieces& output,
                              long double scale) {
  const ProbedSide given{signal.input(), input, true, 1};
  const ProbedSide found{signal.output(), output, false, scale};
  const long double input_rms = std::sqrt((signal.input().real ? 1 : 2) / 12.0L);
  const long double gain = std::sqrt(signal.round_trip_gain());

  std::vector<Wide> terms;
  ProbeSet of_outputs(signal, found.grid, signal.inverse());
  of_outputs.add_sums(given);
  of_outputs.subtract_values(found);
  of_outputs.append_to(terms, signal.inverse() ? input_rms / gain : input_rms * gain);
  ProbeSet of_inputs(signal, given.grid, !signal.inverse());
  of_inputs.add_sums(found);
  of_inputs.subtract_values(given);
  of_inputs.append_to(terms, input_rms);
  return terms;
}

double probed_error(const Signal& signal, const std::vector<Wide>& residuals) {
  long double weights = 1;
  const std::vector<std::size_t>& extents = signal.points().extents;
  for (std::size_t axis = 0; axis < extents.size(); ++axis) {
    if (!is_batch_axis(signal, axis)) continue;
    long double along_axis = 0;
    for (std::size_t index = 0; index < extents[axis]; ++index) {
      const long double weight = batch_weight(signal, axis, index);
      along_axis += weight * weight;
    }
    weights *= along_axis;
  }
  long double squares = 0;
  for (const Wide& residual : residuals) squares += std::norm(residual);
  return static_cast<double>(std::sqrt(squares / (weights * residuals.size())));
}

}  // namespace prismfft::harness
