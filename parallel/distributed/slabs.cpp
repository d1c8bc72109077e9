// Two or three dimensions: each rank transforms its own rows, and the first axis goes by panels.
#include <complex>

#include "parallel/distributed/panel_exchange.hpp"
#include "parallel/distributed/panel_kernels.hpp"
#include "parallel/distributed/spread.hpp"

namespace prismfft::parallel {
namespace {

PlanRequest within_rows(PlanRequest request, std::size_t rows) {
  request.shape.dimensions.erase(request.shape.dimensions.begin());
  request.shape.batch = rows;
  return request;
}

template <typename T>
class SlabTransform final : public Executor<T> {
 public:
  SlabTransform(Crew& crew, const PlanRequest& request, const Layout& rows)
      : crew_(crew),
        panels_(rows.total(), request.bins() / rows.total(), sizeof(std::complex<T>), rows,
                crew.threads()),
        bins_(rows.times(panels_.columns())),
        rows_(make_local_executor<T>(crew, within_rows(request, rows.of(crew.rank()).size()))),
        exchange_(crew, {&panels_, 1}, bins_.of(crew.rank()).size()),
        kernels_(crew, panels_, request.options),
        staging_(request.domain == Domain::real ? 2 * bins_.of(crew.rank()).size() : 0) {}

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
ExecutorPtr<T> make_slabs(Crew& crew, const PlanRequest& request, const Layout& rows) {
  return std::make_unique<SlabTransform<T>>(crew, request, rows);
}

template ExecutorPtr<float> make_slabs(Crew&, const PlanRequest&, const Layout&);
template ExecutorPtr<double> make_slabs(Crew&, const PlanRequest&, const Layout&);

}  // namespace prismfft::parallel
