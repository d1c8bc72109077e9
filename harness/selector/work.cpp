#include "harness/selector/work.hpp"

#include <fmt/core.h>

#include <stdexcept>

#include "fft/plan/limits.hpp"

namespace prismfft::harness::selection {

Query completed(Query query) {
  if (query.threads < 1 || query.ranks < 1) {
    throw std::invalid_argument(
        fmt::format("the limits on threads and ranks are at least 1, not {} and {}", query.threads,
                    query.ranks));
  }
  if (query.max_error && !(*query.max_error >= 0)) {
    throw std::invalid_argument(
        fmt::format("the limit on error is at least 0, not {}", *query.max_error));
  }
  if (query.problem.shape.empty()) {
    if (query.size < 1 || query.size > detail::kMaxPoints) {
      throw std::invalid_argument(fmt::format("a size is from 1 to 2^40, not {}", query.size));
    }
    query.problem = {.shape = {query.size}, .type = query.type};
    return query;
  }
  try {
    spectrum_shape(query.problem);
  } catch (const std::length_error& error) {
    throw std::invalid_argument(error.what());
  }
  query.size = points_of(work_of(query).problem);
  query.type = query.problem.type;
  if (!plan_shape_of(query)) query.ranks = 1;
  return query;
}

Work work_of(const Query& query) {
  const Problem& given = query.problem;
  Work work{canonical({given.shape, given.axes, given.type, given.kind, {}, {}, {}, given.kinds}),
            query.inverse};
  work.is_approximate = !work.problem.kinds.empty() || !given.signal_strides.empty() ||
                        !given.spectrum_strides.empty();
  if (!work.problem.kinds.empty()) work.problem.kind = work.problem.kinds.back();
  work.problem.kinds.clear();
  return work;
}

std::optional<Shape> plan_shape_of(const Query& query) {
  const Work work = work_of(query);
  const bool is_plain = !work.is_approximate && work.problem.kind == Kind::fourier &&
                        query.problem.norm == Norm::backward;
  return is_plain ? as_batch(work.problem) : std::nullopt;
}

std::string query_text(const Query& query) {
  const Problem problem = canonical(query.problem);
  const bool plain = is_one_line(problem) && problem.kind == Kind::fourier;
  return (plain ? fmt::format("{} points of {}", query.size, name_of(query.type))
                : label_of(problem)) +
         (query.inverse ? ", inverse" : "");
}

}  // namespace prismfft::harness::selection
