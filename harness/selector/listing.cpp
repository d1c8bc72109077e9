#include "harness/selector/listing.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <stdexcept>

#include "fft/plan/limits.hpp"
#include "harness/selector/knowledge.hpp"
#include "harness/selector/overview.hpp"
#include "harness/selector/reasons.hpp"
#include "harness/store/show.hpp"

namespace prismfft::harness::selection {
namespace {

support::Record alternative_record(const Contest& contest, const Alternative& alternative,
                                   const Evidence& evidence, const ListingRequest& request) {
  using support::Value;
  const auto whole = [](Figure figure) {
    return figure_value(figure ? std::round(*figure) : figure);
  };
  const Query& query = contest.query;
  const Arrangement& way = alternative.arrangement;
  const Costs& costs = alternative.costs;
  const Figure fftw = evidence.fftw_seconds(query, way.processors());
  support::Record record{
      {"size", static_cast<std::int64_t>(query.size)},
      {"type", text_value(name_of(query.type))},
      {"algorithm", text_value(name_of(way.options.algorithm))},
      {"radices", text_value(radices_text(way.options.radices))},
      {"form", text_value(name_of(way.options.form))},
      {"mode", text_value(name_of(way.mode))},
      {"threads", std::int64_t{way.options.threads}},
      {"ranks", std::int64_t{way.ranks}},
      {"distribution", way.ranks > 1 ? text_value(name_of(way.distribution)) : Value()},
      {"seconds", figure_value(costs.seconds)},
      {"basis", text_value(basis_name(alternative.basis))},
      {"fftw_seconds", figure_value(fftw)},
      {"vs_fftw", fftw && costs.seconds ? Value(*fftw / *costs.seconds) : Value()}};
  const auto add = [&](const char* name, const Value& value, bool asked_about) {
    if (asked_about || !request.brief) record.push_back({name, value});
  };
  add("memory_bytes", whole(costs.memory_bytes), query.goal == Goal::memory || query.max_memory);
  add("operations", whole(costs.operations), query.goal == Goal::operations);
  add("error", figure_value(costs.error), query.goal == Goal::accuracy || query.max_error);
  add("object_bytes", whole(costs.object_bytes), query.goal == Goal::code_size);
  add("eligible", alternative.bar == Bar::none, request.explain);
  add("reason", reason_for(contest, alternative), request.explain);
  const Problem problem = work_of(query).problem;
  add("shape", shape_text(problem), true);
  add("axes", text_value(axes_text(problem)), true);
  add("batch", static_cast<std::int64_t>(batch_of(problem)), true);
  add("kind", text_value(name_of(problem.kind)), true);
  add("inverse", query.inverse, true);
  add("recipe", text_value(way.options.recipe), request.explain);
  return record;
}

std::vector<Query> listed_queries(const ListingRequest& request, const Evidence& evidence) {
  std::vector<Query> queries;
  const auto add = [&](const Problem& problem, bool inverse) {
    Query query = request.query;
    query.problem = problem;
    query.inverse = inverse;
    queries.push_back(completed(std::move(query)));
  };
  for (const Problem& problem : request.problems) add(problem, request.query.inverse);
  if (!queries.empty()) return queries;
  for (const Work& work : evidence.measured_work()) add(work.problem, work.inverse);
  return queries;
}

std::vector<const Alternative*> listed_alternatives(const Contest& contest,
                                                    const ListingRequest& request) {
  std::vector<const Alternative*> ranked = ranked_alternatives(contest);
  if (request.explain) return ranked;
  if (request.problems.size() != 1) return {ranked.front()};
  std::vector<const Alternative*> listed;
  std::set<Algorithm> algorithms;
  for (const Alternative* one : ranked) {
    if (one->bar == Bar::none && algorithms.insert(one->arrangement.options.algorithm).second) {
      listed.push_back(one);
    }
  }
  return listed;
}

void require_room_for_rows(std::size_t rows) {
  constexpr double kBytesPerRow = 3072;
  detail::require_memory(static_cast<double>(rows) * kBytesPerRow,
                         fmt::format("listing {} candidates", rows), "ask for fewer sizes");
}

}  // namespace

Listing list_choices(const ListingRequest& request) {
  Listing listing;
  Knowledge knowledge({request.results});
  if (request.tuning_seconds) {
    for (const Query& query : listed_queries(request, *knowledge.evidence)) {
      auto sources = tune_and_store(knowledge, query, *request.tuning_seconds);
      if (sources.empty()) {
        listing.warnings.push_back(fmt::format("{} s is too little to tune {}",
                                               *request.tuning_seconds, query_text(query)));
      } else {
        knowledge.sources = std::move(sources);
      }
    }
    knowledge = Knowledge(knowledge.sources);
  }
  listing.bad_files = knowledge.bad_files;
  listing.warnings.insert(listing.warnings.end(), knowledge.notes.begin(), knowledge.notes.end());

  const Evidence& evidence = *knowledge.evidence;
  const std::vector<Query> queries = listed_queries(request, evidence);
  if (queries.empty()) {
    if (!listing.bad_files.empty()) throw std::runtime_error(joined_text(listing.bad_files));
    listing.warnings.emplace_back("there are no measured sizes to list, so give --size and --type");
    throw std::invalid_argument(joined_text(listing.warnings));
  }
  const bool as_overview = request.brief && request.problems.empty() && !request.explain &&
                           request.query.goal == Goal::time;
  Overview overview;
  for (const Query& query : queries) {
    const Contest contest = hold_contest(evidence, query, knowledge.cores, Detail::everything);
    const Choice choice = winning_choice(contest);
    if (choice.basis == Basis::by_default && listing.warnings.empty()) {
      listing.warnings.push_back(
          fmt::format("the choice for {} is {}", query_text(query), choice.reason));
    }
    if (as_overview) {
      listing.records.push_back(overview.row(contest, evidence));
      continue;
    }
    const std::vector<const Alternative*> listed = listed_alternatives(contest, request);
    if (listing.records.empty()) require_room_for_rows(listed.size() * queries.size());
    for (const Alternative* alternative : listed) {
      listing.records.push_back(alternative_record(contest, *alternative, evidence, request));
    }
  }
  listing.summary = overview.summary();
  constexpr std::string_view kAlwaysShown[] = {"seconds"};
  if (request.brief) shorten_for_table(listing.records, kAlwaysShown);
  return listing;
}

}  // namespace prismfft::harness::selection
