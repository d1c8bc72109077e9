// Two or three dimensions: each rank transforms its own rows, and the first axis goes by panels.
#include <complex>

#include "parallel/distributed/panel_exchange.hpp"
#include "parallel/distributed/panel_kernels.hpp"
#include "parallel/distributed/spread.hpp"

namespace prismfft::parallel {
namespace {

Problem within_rows(Problem problem, std::size_t rows) {
  problem.shape.dimensions.erase(problem.shape.dimensions.begin());
  problem.shape.batch = rows;
  return problem;
}

template <typename T>
class SlabTransform final : public Executor<T> {
 public:
  SlabTransform(Crew& crew, const Problem& problem, const Layout& rows)
      : crew_(crew),
        panels_(rows.total(), problem.bins() / rows.total(), sizeof(std::complex<T>), rows,
                crew.threads()),
        bins_(rows.times(panels_.columns())),
        rows_(make_local_executor<T>(crew, within_rows(problem, rows.of(crew.rank()).size()))),
        exchange_(crew, {&panels_, 1}, bins_.of(crew.rank()).size()),
        kernels_(crew, panels_, problem.options),
        staging_(problem.domain == Domain::real ? 2 * bins_.of(crew.rank()).size() : 0) {}

  void run(Direction direction, const T* in, T* out) override {
    if (direction == Direction::forward) {
      rows_->run(direction, in, out);
      run_columns(direction, out, out);
    } else {
      T* between = staging_.empty() ? out : staging_.data();
      run_columns(direction, in, between);
      rows_->run(direction, between, out);
    }
  }

  Footprint footprint() const override {
    Footprint total = rows_->footprint();
    total += kernels_.footprint();
    return total += {0, exchange_.bytes() + bytes_of(staging_)};
  }

 private:
  void run_columns(Direction direction, const T* in, T* out) {
    exchange_.pipeline(
        panels_.rounds(),
        [&](std::size_t round) { exchange_.start_gather(panels_, round, bins_, in); },
        [&](std::size_t round) {
          kernels_.run(direction, panels_.panel(round, crew_.rank()).size(),
                       exchange_.panel(round));
          exchange_.start_scatter(panels_, round, bins_, out);
        },
        [&](std::size_t round) { exchange_.finish_scatter(panels_, round, bins_, out); });
  }

  Crew& crew_;
  Panels panels_;
  Layout bins_;
  ExecutorPtr<T> rows_;
  PanelExchange exchange_;
  PanelKernels<T> kernels_;
  detail::AlignedVector<T> staging_;  // a real inverse's output is too small to work in
};

}  // namespace

template <typename T>
ExecutorPtr<T> make_slabs(Crew& crew, const Problem& problem, const Layout& rows) {
  return std::make_unique<SlabTransform<T>>(crew, problem, rows);
}

template ExecutorPtr<float> make_slabs(Crew&, const Problem&, const Layout&);
template ExecutorPtr<double> make_slabs(Crew&, const Problem&, const Layout&);

}  // namespace prismfft::parallel
