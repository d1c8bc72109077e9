#include "batch/scenic/sbe.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <boost/math/distributions/normal.hpp>
#include <cmath>
#include <map>
#include <numeric>
#include <stdexcept>

#include "analysis/scenic/statistics.hpp"

namespace prismfft::scenic {
namespace {

using SessionRatings = std::map<std::string, std::vector<double>>;  // by slide

using StandardNormal = boost::math::normal_distribution<
    double, boost::math::policies::policy<boost::math::policies::promote_double<false>>>;

// The mean, over the boundaries between categories, of the z of the share of ratings above each.
// A share of none or all has no z, so it is moved by half a rating.
double mean_z(const std::vector<double>& ratings, RatingScale scale) {
  const auto count = static_cast<double>(ratings.size());
  double sum = 0;
  for (int category = scale.lowest + 1; category <= scale.highest; ++category) {
    const auto above = std::ranges::count_if(ratings, [&](double r) { return r >= category; });
    sum += quantile(StandardNormal(),
                    std::clamp(static_cast<double>(above), 0.5, count - 0.5) / count);
  }
  return sum / (scale.highest - scale.lowest);
}

std::set<std::string> slides_of_every_session(
    const std::map<std::string, SessionRatings>& sessions) {
  std::set<std::string> common;
  for (const auto& slide : sessions.begin()->second) {
    const auto saw_it = [&](const auto& session) { return session.second.contains(slide.first); };
    if (std::ranges::all_of(sessions, saw_it)) common.insert(slide.first);
  }
  if (common.empty()) {
    throw std::runtime_error(
        "no slide was rated in every session, so they share no baseline; name the baseline slides");
  }
  return common;
}

// Adds each slide's values, times its number of ratings, to `sums`.
void add_session(const std::string& name, const SessionRatings& session, RatingScale scale,
                 const std::set<std::string>& baseline, std::map<std::string, ScaledSlide>& sums) {
  std::vector<double> baseline_z;
  for (const auto& [slide, ratings] : session) {
    if (baseline.contains(slide)) baseline_z.push_back(mean_z(ratings, scale));
  }
  if (baseline_z.empty()) {
    throw std::runtime_error(fmt::format("session '{}' rated none of the baseline slides", name));
  }
  const double origin = mean_of(baseline_z);
  const double unit = deviation_of(baseline_z);
  for (const auto& [slide, ratings] : session) {
    const auto count = static_cast<double>(ratings.size());
    const double sbe = 100 * (mean_z(ratings, scale) - origin);
    ScaledSlide& sum = sums.try_emplace(slide, ScaledSlide{slide, 0, 0.0}).first->second;
    sum.sbe += count * sbe;
    sum.sbe_star = sum.sbe_star && unit > 1e-9 ? std::optional(*sum.sbe_star + count * sbe / unit)
                                               : std::nullopt;
    sum.mean_rating += count * mean_of(ratings);
    sum.ratings += ratings.size();
    sum.rated_once = sum.rated_once || ratings.size() == 1;
  }
}

}  // namespace

std::vector<ScaledSlide> scale_ratings(const std::vector<RawRating>& ratings, RatingScale scale,
                                       std::set<std::string> baseline) {
  if (ratings.empty()) return {};
  std::map<std::string, SessionRatings> sessions;
  for (const RawRating& raw : ratings) sessions[raw.session][raw.slide].push_back(raw.rating);
  if (baseline.empty()) baseline = slides_of_every_session(sessions);
  std::map<std::string, ScaledSlide> sums;
  for (const auto& [name, session] : sessions) add_session(name, session, scale, baseline, sums);

  std::vector<ScaledSlide> slides;
  for (auto& [name, slide] : sums) {
    const auto count = static_cast<double>(slide.ratings);
    slide.sbe /= count;
    if (slide.sbe_star) *slide.sbe_star /= count;
    slide.mean_rating /= count;
    slide.baseline = baseline.contains(name);
    slides.push_back(slide);
  }
  const auto pairs = [](std::size_t sum, const auto& session) {
    return sum + session.second.size();
  };
  if (std::accumulate(sessions.begin(), sessions.end(), std::size_t{0}, pairs) == ratings.size()) {
    throw std::runtime_error(
        "each slide has one rating in a session, and SBE needs those of several observers; "
        "scenic-fit takes such ratings as they are");
  }
  return slides;
}

}  // namespace prismfft::scenic
