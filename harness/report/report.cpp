#include "harness/report/report.hpp"

#include <fmt/core.h>

#include <cmath>
#include <map>

#include "harness/store/reader.hpp"
#include "harness/store/scaling.hpp"
#include "harness/store/show.hpp"
#include "support/escape.hpp"

namespace prismfft::harness {
namespace {

constexpr const char* kReportTemplate[] = {
#include "report_page.inc"
};

/// Every piece of JSON here is also safe inside a script element.
struct ReportJson {
  template <typename Items, typename ToJson>
  static std::string array(const Items& items, ToJson to_json) {
    std::string text;
    for (const auto& item : items) text.append(text.empty() ? "" : ",").append(to_json(item));
    return "[" + text + "]";
  }

  /// Absent and false fields are left out, which keeps a large report small.
  static std::string object(const support::Record& record, std::string members = "") {
    for (const auto& [name, value] : record) {
      if (value == support::Value() || value == support::Value(false)) continue;
      members.append(members.empty() ? "" : ",").append(support::quote_json(name)).append(":");
      members += std::visit(ReportJson{}, value);
    }
    return "{" + members + "}";
  }

  std::string operator()(std::monostate) const { return "null"; }
  std::string operator()(bool flag) const { return flag ? "true" : "false"; }
  std::string operator()(std::int64_t count) const { return std::to_string(count); }
  std::string operator()(double number) const {
    return std::isfinite(number) ? fmt::format("{:.5g}", number) : "null";
  }
  std::string operator()(const std::string& text) const { return support::quote_json(text); }
  std::string operator()(const std::vector<std::string>& texts) const {
    return array(texts, *this);
  }
};

std::string rank_json(const RankFigures& rank) {
  support::Record record;
  for (const FigureColumn<RankFigures>& column : rank_figures()) {
    record.push_back({column.name, figure_value(rank.*column.member)});
  }
  return ReportJson::object(record);
}

std::string case_json(const StoredResult& stored, std::int64_t machine,
                      const Baselines& baselines) {
  const Result& result = *stored.result;
  support::Record record = case_record(result.what);
  const auto add = [&](const char* name, Figure figure) {
    if (figure) record.push_back({name, figure_value(figure)});
  };
  record.push_back({"machine", machine});
  record.push_back({"status", std::string(status_name(result.status))});
  record.push_back({"oversubscribed", result.oversubscribed});
  record.push_back({"peer", is_peer(result.what)});
  if (!result.reason.empty()) record.push_back({"reason", result.reason});
  if (!result.ran.empty()) record.push_back({"ran", result.ran});
  for (const FigureColumn<Result>& column : result_figures()) {
    add(column.name, result.*column.member);
  }
  add("samples", static_cast<double>(result.samples.size()));
  add("nominal_gflops", nominal_gflops(result));
  const Scaling strong = baselines.strong(*stored.run, result);
  add("speedup", strong.speedup);
  add("serial_fraction", strong.serial_fraction);
  add("weak_speedup", baselines.weak(*stored.run, result).speedup);
  const bool has_ranks = result.ranks.size() > 1;
  return ReportJson::object(
      record, has_ranks ? "\"per_rank\":" + ReportJson::array(result.ranks, rank_json) : "");
}

}  // namespace

std::string report_page(std::span<const Run> runs) {
  std::map<std::string, std::int64_t> machine_numbers;
  std::map<const Run*, std::int64_t> machines;
  for (const Run& run : runs) {
    const auto next = static_cast<std::int64_t>(machine_numbers.size());
    machines[&run] = machine_numbers.emplace(platform_key(run.info.platform), next).first->second;
  }
  const std::string run_list = ReportJson::array(runs, [&](const Run& run) {
    const RunInfo& info = run.info;
    return ReportJson::object(
        {{"machine", machines.at(&run)},
         {"id", info.id},
         {"started", info.started},
         {"complete", info.complete},
         {"cases", static_cast<std::int64_t>(run.results.size())},
         {"sweep_text", info.sweep_text}},
        fmt::format("\"platform\":{},\"build\":{}", ReportJson::object(info.platform),
                    ReportJson::object(info.build)));
  });
  const Baselines baselines(runs, "sequential");
  const std::string case_list =
      ReportJson::array(latest_results(runs, true), [&](const StoredResult& stored) {
        return case_json(stored, machines.at(stored.run), baselines) + "\n";
      });

  constexpr std::string_view kDataMark = "{{data}}";
  std::string page;
  for (const char* piece : kReportTemplate) page += piece;
  return page.replace(page.find(kDataMark), kDataMark.size(),
                      fmt::format("{{\"runs\":{},\n\"cases\":{}}}", run_list, case_list));
}

}  // namespace prismfft::harness
